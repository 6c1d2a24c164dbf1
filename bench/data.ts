// The benchmark's files. Each is made once, from a seed, and kept in the user's cache folder.
import fs from 'node:fs'
import path from 'node:path'
import { cacheFolder } from '../engine/python/environment'
import { progress } from './benchmark'

export const BENCH_CACHE = path.join(cacheFolder(), 'bench')

/** The path of a file or folder that `make` fills. One that was left half made is made again. */
export async function generated(name: string, make: (path: string) => unknown): Promise<string> {
  const [target, draft] = [name, `${name}.draft`].map((one) => path.join(BENCH_CACHE, one))
  if (fs.existsSync(target)) return target
  progress(`Making ${target}`)
  fs.mkdirSync(BENCH_CACHE, { recursive: true })
  fs.rmSync(draft, { recursive: true, force: true })
  await make(draft)
  fs.renameSync(draft, target)
  return target
}

/** Lehmer's generator, with fractions from 0 to 1. */
function seeded(): () => number {
  let state = 20_261
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647
}

type Size = { rows: number } | { bytes: number }

/** `lineAt` is told how much of the file has been written, from 0 to 1. */
function textFile(name: string, size: Size, header: string, lineAt: (done: number) => string): Promise<string> {
  const total = 'rows' in size ? size.rows : size.bytes
  return generated(name.replace('.', `-${total}.`), (file) => {
    let text = header
    for (let done = 0; done < total;) {
      const line = lineAt(done / total)
      done += 'rows' in size ? 1 : line.length + 1
      if ((text += `${line}\n`).length < 1 << 18) continue
      fs.appendFileSync(file, text)
      text = ''
    }
    fs.appendFileSync(file, text)
  })
}

export function salesCsv(): Promise<string> {
  const random = seeded()
  const upTo = (count: number): number => Math.floor(random() * count)
  return textFile('sales.csv', { rows: 1000 }, 'city,item,amount\n', () => `city ${upTo(10)},${upTo(50)},${upTo(900)}`)
}

export const MATCH_COLUMNS = {
  id_1: 'int',
  id_2: 'int',
  first_name: 'double',
  middle_name: 'double',
  last_name: 'double',
  birth_name: 'double',
  sex: 'int',
  day: 'int',
  month: 'int',
  year: 'int',
  postcode: 'int',
  is_match: 'boolean',
}

/** Pairs of records with a score for each field, and `?` where one is missing. The share of equal years drifts. */
export function matchesCsv(size: Size): Promise<string> {
  const random = seeded()
  const fractions = Array.from({ length: 90 }, (_, i) =>
    String(Number((((i % 9) + 1) / (10 + (i % 7))).toPrecision(15))),
  )
  const id = (): number => Math.floor(random() * 100_000)
  const score = (missing: number): string =>
    random() < missing ? '?' : random() < 0.55 ? '1' : fractions[Math.floor(random() * fractions.length)]
  const flag = (share: number): string => (random() < 0.002 ? '?' : random() < share ? '1' : '0')
  return textFile('matches.csv', size, `${Object.keys(MATCH_COLUMNS)}\n`, (done) => {
    const names = `${score(0.001)},${score(0.98)},${score(0)},${score(0.999)}`
    const flags = `${flag(0.95)},${flag(0.22)},${flag(0.49)},${flag(0.2 + done * 0.05)},${flag(0.01)}`
    return `${id()},${id()},${names},${flags},${random() < 0.004 ? 'TRUE' : 'FALSE'}`
  })
}

/** Lines of 12 words out of 50,000, with Zipf's distribution. */
export function wordsText(bytes: number): Promise<string> {
  const random = seeded()
  const words = Array.from({ length: 50_000 }, (_, rank) => (rank * 7919).toString(36))
  const word = (): string => words[Math.floor(words.length ** random())]
  return textFile('words.txt', { bytes }, '', () => Array.from({ length: 12 }, word).join(' '))
}
