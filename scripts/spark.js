// `npm run spark`: a real Spark on this machine, until Ctrl+C. Given a command, it runs that beside Spark and then stops.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { parseArgs } from 'node:util'
import { install } from './install.js'
import { endWithParent, isMain } from './project.js'

/** Runs `command` with the URL in GONDOLA_TEST_SPARK, and gives its exit code. */
export async function withSpark(options, command) {
  install()
  endWithParent()
  const { tsImport } = await import('tsx/esm/api')
  const { startSpark } = await tsImport('../engine/connect/testing/spark-server.ts', import.meta.url)
  const interrupted = Promise.race(['SIGINT', 'SIGTERM', 'SIGHUP'].map((signal) => once(process, signal)))
  const spark = await startSpark({ ...options, onProgress: console.log }).catch((error) => {
    console.error(error.message)
    process.exit(1)
  })
  console.log(`Spark is at ${spark.url}, with two executors. Its log is ${spark.log}`)
  const env = { ...process.env, GONDOLA_TEST_SPARK: spark.url }
  const child = command.length > 0 ? spawn(command[0], command.slice(1), { env, stdio: 'inherit' }) : undefined
  try {
    return await Promise.race([
      interrupted.then(() => (child ? 130 : 0)),
      spark.ended.then(() => Promise.reject(new Error('Spark ended on its own.'))),
      ...(child ? [once(child, 'exit').then(([code]) => code ?? 1)] : []),
    ])
  } finally {
    child?.kill()
    await spark.stop()
  }
}

if (isMain(import.meta)) {
  const options = {
    port: { type: 'string', default: '15002' },
    'spark-version': { type: 'string' },
    token: { type: 'string' },
  }
  const { values, positionals } = parseArgs({ options, allowPositionals: true })
  const { port, 'spark-version': version, token } = values
  process.exit(await withSpark({ port: Number(port), version, token }, positionals))
}
