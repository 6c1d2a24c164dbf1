// `npm test`: sets itself up, then runs every check, the quickest first.
import { build } from './build.js'
import { runTool } from './project.js'

const LAYERS = ['app', 'engine', 'notebook', 'server']

const CHECKS = {
  format: () => runTool('prettier', 'prettier', ['--check', '--log-level=warn', '.']),
  lint: () => runTool('eslint', 'eslint', ['--max-warnings=0', '.']),
  types: () => runTool('typescript', 'tsc', []),
  imports: () => runTool('dependency-cruiser', 'depcruise', LAYERS),
  unit: () => runTool('vitest', 'vitest', ['run']),
  browser: () => runTool('@playwright/test', 'playwright', ['test']),
}

const asked = process.argv.slice(2)
const unknown = asked.find((name) => !Object.hasOwn(CHECKS, name))
if (unknown) {
  console.error(`There is no check "${unknown}". The checks are ${Object.keys(CHECKS).join(', ')}.`)
  process.exit(2)
}

await build()
for (const name of asked.length > 0 ? asked : Object.keys(CHECKS)) {
  console.log(`\n== ${name}`)
  CHECKS[name]()
}
