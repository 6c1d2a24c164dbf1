import { promisify } from 'node:util'
import zlib from 'node:zlib'
import { Zip, type ZipInputFile } from 'fflate'

const deflate = promisify(zlib.deflateRaw)
const DEFLATED = 8

/** Adds text to a file in the archive, and gives the archive's next bytes. Wait for one call before the next. */
export type WriteText = (text: string, isLast?: boolean) => Promise<Uint8Array[]>

/** A ZIP archive that is written one file after another. It compresses off the thread that serves everyone's notes. */
export class ZipWriter {
  readonly #written: Uint8Array[] = []
  readonly #zip = new Zip((error, bytes) => {
    if (error) throw error
    this.#written.push(bytes)
  })

  open(filename: string): WriteText {
    const file: ZipInputFile = { filename, size: 0, crc: 0, compression: DEFLATED }
    this.#zip.add(file)
    return async (text, isLast = false) => {
      const bytes = Buffer.from(text)
      file.size += bytes.length
      file.crc = zlib.crc32(bytes, file.crc)
      // A piece that is flushed and not finished ends on a whole byte, so the next one can follow it.
      const finishFlush = isLast ? zlib.constants.Z_FINISH : zlib.constants.Z_SYNC_FLUSH
      file.ondata!(null, await deflate(bytes, { level: 1, finishFlush, chunkSize: 2 ** 18 }), isLast)
      return this.#written.splice(0)
    }
  }

  end(): Uint8Array[] {
    this.#zip.end()
    return this.#written.splice(0)
  }
}
