// The little of Protocol Buffers that ORC's footers need: whole numbers, and nested bytes.
import { Buffer } from 'node:buffer'
import { ByteSink, ByteSource, corrupt } from './bytes'

/** A message whose fields are looked up by number. */
export class Message {
  private readonly fields = new Map<number, (number | Uint8Array)[]>()

  constructor(bytes: Uint8Array) {
    for (const source = ByteSource.of(bytes); !source.done;) {
      const key = Number(source.varint())
      const wire = key % 8
      if (wire !== 0 && wire !== 1 && wire !== 2 && wire !== 5) corrupt('a footer cannot be parsed')
      const value =
        wire === 0 ? Number(source.varint()) : source.bytes(wire === 2 ? Number(source.varint()) : wire === 1 ? 8 : 4)
      const number = Math.floor(key / 8)
      if (!this.fields.get(number)?.push(value)) this.fields.set(number, [value])
    }
  }

  number(field: number, fallback = 0): number {
    return this.numbers(field).at(-1) ?? fallback
  }

  /** They may be packed together, or each be a field of its own. */
  numbers(field: number): number[] {
    return (this.fields.get(field) ?? []).flatMap((value) => {
      if (typeof value === 'number') return value
      const packed: number[] = []
      for (const source = ByteSource.of(value); !source.done;) packed.push(Number(source.varint()))
      return packed
    })
  }

  texts(field: number): string[] {
    return this.chunks(field).map((bytes) => Buffer.from(bytes).toString())
  }

  messages(field: number): Message[] {
    return this.chunks(field).map((bytes) => new Message(bytes))
  }

  private chunks(field: number): Uint8Array[] {
    return (this.fields.get(field) ?? []).filter((value) => typeof value !== 'number')
  }
}

type Member = number | string | Uint8Array | undefined

/** A list gives a repeated field. */
export function encodeMessage(fields: Record<number, Member | Member[]>): Uint8Array {
  const sink = new ByteSink()
  for (const [number, members] of Object.entries(fields)) {
    for (const member of [members].flat()) {
      if (member === undefined) continue
      sink.varint(Number(number) * 8 + (typeof member === 'number' ? 0 : 2))
      const bytes = typeof member === 'string' ? Buffer.from(member) : member
      sink.varint(typeof bytes === 'number' ? bytes : bytes.length)
      if (typeof bytes !== 'number') sink.bytes(bytes)
    }
  }
  return sink.finish()
}
