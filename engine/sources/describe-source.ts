import type { Source } from '../plan/source'

/** Where a scan reads from, for a plan. It never has a URL or a password. */
export function describeSource({ paths, files, options }: Source): string {
  if (paths.length === 0) return `Table: ${options.dbtable ?? '(query)'}`
  return `Location: ${paths.slice(0, 3).join(', ')}${paths.length > 3 ? ', …' : ''} (${files.length} file${files.length === 1 ? '' : 's'})`
}
