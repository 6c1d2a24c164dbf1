const DELIMITED = ".option('header', true).option('inferSchema', true)"

const READERS: readonly [RegExp, string][] = [
  [/\.csv(\.gz)?$/i, `${DELIMITED}.csv`],
  [/\.tsv(\.gz)?$/i, `${DELIMITED}.option('sep', '\\t').csv`],
  [/\.(json|jsonl|ndjson)(\.gz)?$/i, '.json'],
  [/\.parquet$/i, '.parquet'],
  [/\.(txt|log)(\.gz)?$/i, '.text'],
]

/** A paragraph that reads a data file, names it for SQL and shows it. Undefined for a file that is not data. */
export function readingCode(path: string): string | undefined {
  const reader = READERS.find(([extension]) => extension.test(path))?.[1]
  if (!reader) return undefined
  const stem = path.slice(path.lastIndexOf('/') + 1).split('.')[0]
  const words = stem
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g) ?? ['data']
  const view = words.join('_').replace(/^\d/, 'data_$&')
  // The suffix keeps the variable from being a keyword, or hiding a global such as `spark`.
  const variable = `${view.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase())}Df`
  const literal = JSON.stringify(path).slice(1, -1).replaceAll("'", "\\'")
  return `const ${variable} = spark.read${reader}('${literal}')\n${variable}.createOrReplaceTempView('${view}')\nz.show(${variable})`
}
