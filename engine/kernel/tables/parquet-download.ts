import fs from 'node:fs'
import path from 'node:path'
import type { KernelReply } from '../../../notebook/kernel-messages'
import type { TableView } from '../../../notebook/table'
import { scratchFile } from '../../local/scratch'
import type { EngineClient } from '../engine-client'
import { columnAt, textAt } from './sql-pieces'
import type { WholeResult } from './whole-result'

const PIECE_BYTES = 4 * 2 ** 20

/** Parquet files that are on their way to a browser. One that is abandoned goes with the kernel's scratch folder. */
export class ParquetDownloads {
  private readonly files = new Set<string>()

  constructor(
    private readonly scratchFolder: string,
    private readonly engine: EngineClient,
  ) {}

  write(result: WholeResult, view: TableView): KernelReply<'parquet'> {
    const folder = scratchFile(this.scratchFolder, 'download')
    // Parquet has no type for an untyped NULL or for an interval of months and days together.
    const columns = result.columns.map(({ type }, place) =>
      /\b(void|interval)(?![\w :])/.test(type) ? textAt(place) : columnAt(place),
    )
    const rows = result
      .rowsOf(view)
      .selectExpr(...columns)
      .toDF(...distinctNames(result.columns.map(({ name }) => name)))
    this.engine.download(rows.relation, folder)
    const parts = fs.readdirSync(folder).filter((name) => name.endsWith('.parquet'))
    if (parts.length !== 1)
      throw new Error(`The rows were written to ${parts.length} files, and a download must be one.`)
    const file = path.join(folder, parts[0])
    this.files.add(file)
    return { file }
  }

  read(file: string, offset: number): KernelReply<'read'> {
    if (!this.files.has(file)) throw new Error('This download is no longer in the kernel.')
    const piece = Buffer.alloc(PIECE_BYTES)
    const descriptor = fs.openSync(file, 'r')
    const length = fs.readSync(descriptor, piece, 0, PIECE_BYTES, offset)
    const done = offset + length >= fs.fstatSync(descriptor).size
    fs.closeSync(descriptor)
    if (done) {
      this.files.delete(file)
      fs.rmSync(path.dirname(file), { recursive: true })
    }
    return { base64: piece.toString('base64', 0, length), done }
  }
}

/** A result may repeat a name, and a Parquet file may not. */
function distinctNames(names: string[]): string[] {
  const taken = new Set<string>()
  return names.map((name) => {
    let free = name
    for (let number = 2; taken.has(free.toLowerCase()); number++) free = `${name}_${number}`
    taken.add(free.toLowerCase())
    return free
  })
}
