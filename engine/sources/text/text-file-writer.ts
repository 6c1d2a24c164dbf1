import type { Buffer } from 'node:buffer'
import fs from 'node:fs'
import { gzipSync } from 'node:zlib'
import { type Batch, rowAt } from '../../plan/batch'
import { fail } from '../../plan/errors'
import type { Options } from '../../plan/source'
import type { Value } from '../../plan/value'
import type { FileWriter } from '../format'
import { encoderFor } from './encodings'

const FLUSH_LENGTH = 1 << 20

/** What the option `compression` adds to the name of a text file. */
export function compressionExtension({ compression, codec }: Partial<Options>): string {
  const name = (compression ?? codec ?? 'none').toLowerCase()
  if (name === 'none' || name === 'uncompressed') return ''
  if (name === 'gzip' || name.endsWith('.gzipcodec')) return '.gz'
  return fail(
    'CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION',
    `The codec ${name} is not available. Use none or gzip.`,
  )
}

export class TextFileWriter {
  private pending = ''
  private readonly encode: (text: string) => Buffer
  private readonly isGzip: boolean

  constructor(
    private readonly path: string,
    options: Partial<Options>,
  ) {
    const encoding = options.encoding ?? options.charset ?? 'utf-8'
    this.encode = encoderFor(encoding)
    this.isGzip = compressionExtension(options) !== ''
    if (/^utf-?16$/i.test(encoding)) this.pending = '\ufeff'
  }

  write(text: string): void {
    if ((this.pending += text).length >= FLUSH_LENGTH) this.close()
  }

  /** A gzip file may be several members, one after another, so each flush is compressed on its own. */
  close(): void {
    const bytes = this.encode(this.pending)
    fs.appendFileSync(this.path, this.isGzip ? gzipSync(bytes) : bytes)
    this.pending = ''
  }
}

/** Writes a line for each row. */
export function lineWriter(
  path: string,
  options: Options,
  lineOf: (row: Value[]) => string,
  header?: string,
): FileWriter {
  const file = new TextFileWriter(path, options)
  const end = options.linesep ?? '\n'
  if (header !== undefined) file.write(header + end)
  return {
    write(batch: Batch) {
      for (let row = 0; row < batch.length; row++) file.write(lineOf(rowAt(batch, row)) + end)
    },
    close: () => file.close(),
  }
}
