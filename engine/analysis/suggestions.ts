function distance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j)
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1]
    for (let j = 0; j < b.length; j++)
      row.push(Math.min(row[j] + 1, previous[j + 1] + 1, previous[j] + Number(a[i] !== b[j])))
    previous = row
  }
  return previous[b.length]
}

export const quoted = (parts: readonly string[]): string => parts.map((part) => `\`${part}\``).join('.')

/** A sentence that offers the nearest names, or nothing when there are none. */
export function suggest(wanted: string, known: Iterable<string>, listOthers = true): string {
  const target = wanted.toLowerCase().slice(0, 100)
  const ranked = [...new Set(known)]
    .map((name) => ({ name: quoted([name]), apart: distance(target, name.toLowerCase().slice(0, 100)) }))
    .sort((a, b) => a.apart - b.apart)
  if (ranked.length === 0) return ''
  if (ranked[0].apart <= Math.min(target.length - 1, Math.max(2, target.length / 3))) {
    const nearest = ranked.filter(({ apart }) => apart === ranked[0].apart).slice(0, 3)
    return ` Did you mean ${nearest.map(({ name }) => name).join(' or ')}?`
  }
  const names = ranked.slice(0, 5).map(({ name }) => name)
  return listOthers ? ` Did you mean one of ${names.join(', ')}${ranked.length > 5 ? ', …' : ''}?` : ''
}
