// Blocks of serialized elements as rows of bytes, and back.
import type { Value } from '../../plan/value'

/** Spark puts 10,000 rows in a batch, whatever their size. */
const ROW_BYTES = 4096

/** Each block is its length and then its bytes, cut wherever a row is full. */
export function* cutIntoRows(block: Uint8Array): Generator<Uint8Array> {
  const framed = Buffer.allocUnsafe(4 + block.length)
  framed.writeUInt32LE(block.length)
  framed.set(block, 4)
  for (let at = 0; at < framed.length; at += ROW_BYTES) yield framed.subarray(at, at + ROW_BYTES)
}

/** Takes rows in order, and gives each block when its last row comes. */
export class BlockJoiner {
  private readonly rows: Uint8Array[] = []
  private missing = 0

  add(value: Value): Uint8Array | undefined {
    const row = value as Uint8Array | null
    if (!row?.length) return undefined
    if (this.rows.length === 0) this.missing = 4 + new DataView(row.buffer, row.byteOffset).getUint32(0, true)
    this.rows.push(row)
    if ((this.missing -= row.length) > 0) return undefined
    return Buffer.concat(this.rows.splice(0)).subarray(4)
  }
}
