// `npm run test:spark`: the tests that need Java or a Python environment. It starts Spark, unless GONDOLA_TEST_SPARK names one.
import path from 'node:path'
import { install } from './install.js'
import { root, runNode } from './project.js'
import { withSpark } from './spark.js'

install()
const vitest = path.join(root, 'node_modules', 'vitest', 'vitest.mjs')
const args = ['run', '--config', 'vitest.spark.config.js', ...process.argv.slice(2)]
if (process.env.GONDOLA_TEST_SPARK) runNode(vitest, args)
else process.exit(await withSpark({ port: 15002 }, [process.execPath, vitest, ...args]))
