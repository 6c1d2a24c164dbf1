import fs from 'node:fs'

/** Asks for a batch; gives a batch, a report or an error; is done. */
type Kind = 'N' | 'B' | 'R' | 'E' | 'D'

/** The way to `bridge.py`. It blocks, as tasks do. */
export class BridgePipe {
  constructor(
    private readonly input: number,
    private readonly output: number,
  ) {}

  send(kind: Kind, message: Uint8Array = new Uint8Array()): void {
    const head = Buffer.alloc(5, kind)
    head.writeUInt32LE(message.length, 1)
    for (const bytes of [head, message]) {
      for (let at = 0; at < bytes.length;) at += fs.writeSync(this.output, bytes, at)
    }
  }

  receive(): Buffer {
    return this.read(this.read(4).readUInt32LE())
  }

  /** The task's input, as Arrow streams. */
  *batches(): Generator<Buffer> {
    for (;;) {
      this.send('N')
      const message = this.receive()
      if (message.length === 0) return
      yield message
    }
  }

  private read(length: number): Buffer {
    const bytes = Buffer.allocUnsafeSlow(length)
    for (let at = 0; at < length;) {
      const count = fs.readSync(this.input, bytes, at, length - at, null)
      if (count === 0) throw new Error('Spark has ended the task.')
      at += count
    }
    return bytes
  }
}
