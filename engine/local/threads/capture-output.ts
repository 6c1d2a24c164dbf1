import { Buffer } from 'node:buffer'
import process from 'node:process'
import { StringDecoder } from 'node:string_decoder'

/** Sends all that this thread prints, through `console` or the standard streams, to `print`. */
export function captureOutput(print: (text: string) => void): void {
  for (const stream of [process.stdout, process.stderr]) {
    const decoder = new StringDecoder()
    stream.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      print(typeof chunk === 'string' ? chunk : decoder.write(Buffer.from(chunk)))
      const done = rest.at(-1)
      if (typeof done === 'function') done()
      return true
    }
  }
}
