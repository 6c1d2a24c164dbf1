import fs from 'node:fs'
import path from 'node:path'
import type { LocalBackend } from '../../local/local-backend'
import { rowsOf } from '../../plan/batch'
import type { Field } from '../../plan/types'
import type { Value } from '../../plan/value'
import type { ClusterJobs, RelationMessage } from './jobs'

const CELLS_IN_PART = 500_000

/** Spark would write to its own disks. So its rows are streamed here, stored in parts, and joined into one file. */
export async function download(
  root: RelationMessage,
  folder: string,
  jobs: ClusterJobs,
  local: LocalBackend,
): Promise<void> {
  const [parts, paths] = [`${folder}-parts`, [] as string[]]
  let rows: Value[][] = []
  const store = async (fields: readonly Field[]): Promise<void> => {
    paths.push(path.join(parts, String(paths.length).padStart(8, '0')))
    await local.download({ kind: 'local', fields, rows }, paths.at(-1)!)
    rows = []
  }
  try {
    const schema = await jobs.during((job) =>
      job.rows(root, async (batch, fields) => {
        for (const row of rowsOf(batch)) rows.push(row)
        if (rows.length * fields.length >= CELLS_IN_PART) await store(fields)
      }),
    )
    await store(schema)
    await local.download({ kind: 'read', read: { format: 'parquet', paths, options: {}, schema } }, folder)
  } finally {
    fs.rmSync(parts, { recursive: true, force: true })
  }
}
