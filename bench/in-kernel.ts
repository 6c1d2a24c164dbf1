import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { fileURLToPath } from 'node:url'

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url))

const PRELUDE = `const timed = (work) => { const start = performance.now(); const value = work(); return { value, ms: performance.now() - start } }
const median = (work) => [timed(work), timed(work), timed(work)].sort((a, b) => a.ms - b.ms)[1]`

/** A temporary working folder, which goes when the process ends. */
export function benchFolder(): string {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'gondola-bench-'))
  process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** Runs a paragraph in a new kernel, and gives what it passes to `report`. It may use `timed` and `median`. */
export function inKernel<T>(folder: string, code: string): T {
  const text = `${PRELUDE}\nconst report = (value) => console.log(JSON.stringify(value))\n${code}`
  fs.writeFileSync(path.join(folder, 'bench.zpln'), JSON.stringify({ paragraphs: [{ text }] }))
  const env = { ...process.env, GONDOLA_HOME: path.join(folder, '.home') }
  const printed = execFileSync(process.execPath, [CLI, 'run', 'bench.zpln'], { cwd: folder, env, encoding: 'utf8' })
  return JSON.parse(printed.split('\n').findLast((line) => line.startsWith('{'))!) as T
}

export interface Timed<T = number> {
  value: T
  ms: number
}

/** Stops the benchmark when two ways of computing one thing disagree. */
export function requireSame(name: string, a: unknown, b: unknown): void {
  if (JSON.stringify(a) !== JSON.stringify(b))
    throw new Error(`${name}: ${JSON.stringify(a)} is not ${JSON.stringify(b)}.`)
}

export const ratio = (a: number, b: number): string => `${(a / b).toFixed(2)}×`
