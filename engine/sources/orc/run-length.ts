// ORC's run-length encodings. Both versions of the one for integers are read, and the first is written.
import { add, type ByteSink, type ByteSource, corrupt, unzigzag, type Whole, zigzag } from './bytes'

/** Gives one value at a time, from a function that gives a run at a time. */
function oneByOne<T>(nextRun: () => readonly T[]): () => T {
  let [run, at] = [[] as readonly T[], 0]
  return () => {
    if (at >= run.length) [run, at] = [nextRun(), 0]
    return run[at++]
  }
}

function times<T>(count: number, make: () => T): T[] {
  const values = new Array<T>(count)
  for (let i = 0; i < count; i++) values[i] = make()
  return values
}

export function byteReader(source: ByteSource): () => number {
  return oneByOne(() => {
    const header = source.byte()
    return header < 128 ? new Array<number>(header + 3).fill(source.byte()) : times(256 - header, () => source.byte())
  })
}

export function bitReader(source: ByteSource): () => boolean {
  const nextByte = byteReader(source)
  let [byte, mask] = [0, 0]
  return () => {
    if ((mask >>= 1) === 0) [byte, mask] = [nextByte(), 128]
    return (byte & mask) !== 0
  }
}

function firstVersionRun(source: ByteSource, decode: (value: Whole) => Whole): Whole[] {
  const header = source.byte()
  if (header >= 128) return times(256 - header, () => decode(source.varint()))
  const step = (source.byte() << 24) >> 24
  let value = add(decode(source.varint()), -step)
  return times(header + 3, () => (value = add(value, step)))
}

const WIDTHS = [...Array.from({ length: 24 }, (_, i) => i + 1), 26, 28, 30, 32, 40, 48, 56, 64]

/** Numbers of `width` bits each, highest bit first, from the start of a byte. */
function unpack(source: ByteSource, count: number, width: number): Whole[] {
  let [byte, left] = [0, 0]
  const bits = (wanted: number): number => {
    let value = 0
    while (wanted > 0) {
      if (left === 0) [byte, left] = [source.byte(), 8]
      const taken = Math.min(left, wanted)
      value = value * (1 << taken) + ((byte >> (left -= taken)) & ((1 << taken) - 1))
      wanted -= taken
    }
    return value
  }
  return times(count, () => (width <= 48 ? bits(width) : (BigInt(bits(width - 32)) << 32n) | BigInt(bits(32))))
}

/** Small numbers above a base, with the high bits of the few large ones in a list of patches. */
function patchedRun(source: ByteSource, count: number, width: number): Whole[] {
  const [third, fourth] = [source.byte(), source.byte()]
  const [baseBits, patchWidth, gapWidth] = [((third >> 5) + 1) * 8, WIDTHS[third & 31], (fourth >> 5) + 1]
  const stored = BigInt(unpack(source, 1, baseBits)[0])
  const magnitude = BigInt.asUintN(baseBits - 1, stored)
  const base = stored === magnitude ? magnitude : -magnitude
  const values = unpack(source, count, width)
  let place = 0
  for (const entry of unpack(
    source,
    fourth & 31,
    WIDTHS.find((one) => one >= patchWidth + gapWidth) ?? corrupt('a patch is too wide'),
  )) {
    place += Number(BigInt(entry) >> BigInt(patchWidth))
    if (place >= count) corrupt('a patch lies outside its run')
    values[place] = BigInt(values[place]) | (BigInt.asUintN(patchWidth, BigInt(entry)) << BigInt(width))
  }
  const offset = Number.isSafeInteger(Number(base)) ? Number(base) : base
  return values.map((value) => add(value, offset))
}

function secondVersionRun(source: ByteSource, decode: (value: Whole) => Whole): Whole[] {
  const header = source.byte()
  const [kind, widthCode] = [header >> 6, (header >> 1) & 31]
  if (kind === 0)
    return new Array<Whole>((header & 7) + 3).fill(decode(unpack(source, 1, (((header >> 3) & 7) + 1) * 8)[0]))
  const count = (((header & 1) << 8) | source.byte()) + 1
  if (kind === 1) return unpack(source, count, WIDTHS[widthCode]).map(decode)
  if (kind === 2) return patchedRun(source, count, WIDTHS[widthCode])
  const values = [decode(source.varint())]
  const first = unzigzag(source.varint())
  const steps = widthCode === 0 || count < 2 ? undefined : unpack(source, count - 2, WIDTHS[widthCode])
  for (let i = 1; i < count; i++)
    values.push(add(values[i - 1], !steps || i === 1 ? first : first < 0 ? -steps[i - 2] : steps[i - 2]))
  return values
}

export function integerReader(source: ByteSource, signed: boolean, version: 1 | 2): () => Whole {
  const decode = signed ? unzigzag : (value: Whole) => value
  return oneByOne(() => (version === 1 ? firstVersionRun : secondVersionRun)(source, decode))
}

const [SHORTEST_RUN, LONGEST_RUN, MOST_LITERALS] = [3, 130, 128]

/** `stepAt` gives the difference from a value to the next, if a run can have it. */
function writeRuns(
  sink: ByteSink,
  count: number,
  stepAt: (place: number) => number | undefined,
  write: (place: number, step?: number) => void,
): void {
  const runAt = (start: number): number => {
    let end = start + 1
    const step = end < count ? stepAt(start) : undefined
    while (step !== undefined && end < count && end - start < LONGEST_RUN && stepAt(end - 1) === step) end++
    return end - start
  }
  for (let at = 0; at < count;) {
    const run = runAt(at)
    if (run >= SHORTEST_RUN) {
      sink.byte(run - SHORTEST_RUN)
      write(at, stepAt(at))
      at += run
      continue
    }
    let end = at + 1
    while (end < count && end - at < MOST_LITERALS && runAt(end) < SHORTEST_RUN) end++
    sink.byte(256 - (end - at))
    while (at < end) write(at++)
  }
}

export function writeBytes(sink: ByteSink, bytes: ArrayLike<number>): void {
  writeRuns(
    sink,
    bytes.length,
    (at) => (bytes[at] === bytes[at + 1] ? 0 : undefined),
    (at) => sink.byte(bytes[at] & 255),
  )
}

export function writeBits(sink: ByteSink, bits: readonly boolean[]): void {
  const bytes = new Uint8Array(Math.ceil(bits.length / 8))
  bits.forEach((bit, i) => (bytes[i >> 3] |= bit ? 128 >> (i & 7) : 0))
  writeBytes(sink, bytes)
}

export function writeIntegers(sink: ByteSink, values: readonly Whole[], signed: boolean): void {
  const stepAt = (at: number): number | undefined => {
    const [a, b] = [values[at], values[at + 1]]
    const step = typeof a === 'number' && typeof b === 'number' ? b - a : Number(BigInt(b) - BigInt(a))
    return step >= -128 && step <= 127 ? step : undefined
  }
  writeRuns(sink, values.length, stepAt, (at, step) => {
    if (step !== undefined) sink.byte(step & 255)
    sink.varint(signed ? zigzag(values[at]) : values[at])
  })
}
