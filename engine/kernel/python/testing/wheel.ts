import { writeFileSync } from 'node:fs'
import path from 'node:path'
import { strToU8, zipSync } from 'fflate'

/** Writes a package that pip installs with no network. Its one module has `ANSWER = 42`. */
export function writeWheel(folder: string, name: string): string {
  const info = `${name}-1.0.dist-info`
  const files = {
    [`${name}.py`]: 'ANSWER = 42\n',
    [`${info}/METADATA`]: `Metadata-Version: 2.1\nName: ${name}\nVersion: 1.0\n`,
    [`${info}/WHEEL`]: 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n',
    [`${info}/RECORD`]: '',
  }
  const wheel = `${name}-1.0-py3-none-any.whl`
  const entries = Object.entries(files).map(([file, text]) => [file, strToU8(text)])
  writeFileSync(path.join(folder, wheel), zipSync(Object.fromEntries(entries)))
  return wheel
}
