import { existsSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'

function packageAbove(folder: string): string {
  return existsSync(path.join(folder, 'package.json')) ? folder : packageAbove(path.dirname(folder))
}

/** Where Gondola's own files are, whether this code runs from `dist/` or from its source. */
export const packageFolder = packageAbove(path.dirname(fileURLToPath(import.meta.url)))

export const version: string = JSON.parse(readFileSync(path.join(packageFolder, 'package.json'), 'utf8')).version
