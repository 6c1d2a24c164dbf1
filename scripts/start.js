// `npm start`: installs and builds what is missing, then runs the command line in this same process.
import { build } from './build.js'
import { endWithParent } from './project.js'

endWithParent()
await build()
// npm runs scripts in the project's folder, but notes work in the folder where it was called.
process.chdir(process.env.INIT_CWD ?? '.')
await import('../dist/cli.js')
