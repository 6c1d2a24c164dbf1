/** An array is spelled as Spark spells a tuple, and a plain object as JSON, since `String` would lose it. */
export function lineOf(element: unknown): string {
  if (Array.isArray(element)) return `(${element.map(lineOf).join(',')})`
  const text = String(element)
  return typeof element === 'object' && text.startsWith('[object ') ? JSON.stringify(element, jsonSafe) : text
}

function jsonSafe(_: string, value: unknown): unknown {
  return typeof value === 'bigint' ? String(value) : value instanceof Map || value instanceof Set ? [...value] : value
}
