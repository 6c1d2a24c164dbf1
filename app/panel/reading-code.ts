/** Whether `spark.read.auto` is likely to make sense of a file, or of a folder that Spark wrote. */
export function isDataFile(name: string): boolean {
  return /\.(csv|tsv|json|jsonl|ndjson|txt|log|parquet|orc|xlsx)(\.gz)?$/i.test(name)
}

/** A paragraph that reads a data file, names it for SQL and shows it. */
export function readingCode(path: string): string {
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
  return `const ${variable} = spark.read.auto('${literal}')\n${variable}.createOrReplaceTempView('${view}')\nz.show(${variable})`
}
