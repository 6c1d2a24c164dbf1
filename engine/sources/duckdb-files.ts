import type { DataFile } from '../plan/source'
import { type Sql, sql } from '../plan/sql-text'

/** A list of files for one of DuckDB's readers, which would take some characters in their names as a pattern. */
export function filePaths(files: readonly DataFile[]): Sql {
  return sql`[${files.map(({ path }) => sql`${path.replace(/[*?[]/g, '[$&]')}`)}]`
}
