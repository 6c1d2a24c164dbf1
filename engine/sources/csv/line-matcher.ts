// Matches many lines against one regular expression, straight from a file's bytes, at one table look-up for each byte.
// It takes the syntax that `regular.ts` writes: groups, choices, classes, repeats and `(?!)`, which matches nothing.

const [LF, CR, SPACE] = [10, 13, 32]
/** A state's entries in the table, one for each byte. With exactly 256, all states would contend for the same cache sets. */
const ROW = 256 + 16

/** A state of the nondeterministic automaton: it takes one byte, or else passes on to all of `next` at once. */
interface Node {
  readonly takes?: (byte: number) => boolean
  readonly next: Node[]
}

/** Makes the nodes for a part of the pattern, given the node that follows it. */
type Part = (after: Node) => Node

const TOKEN = /\(\?!\)|\(\?:|\[(?:\\.|[^\]])*\]|\{\d+(?:,\d+)?\}|\\u[\da-f]{4}|\\?./g
const CLASS_MEMBER = /(\\u[\da-f]{4}|\\?.)(?:-(.))?/g
const ESCAPED: Record<string, number> = { n: LF, 0: 0 }

function codeOf(token: string): number {
  if (token.length === 1) return token.charCodeAt(0)
  return token.length > 2 ? parseInt(token.slice(2), 16) : (ESCAPED[token[1]] ?? token.charCodeAt(1))
}

/** A character beyond ASCII is several bytes, so only a negated class takes any of them. No class takes a line's end. */
function byteTest(token: string): (byte: number) => boolean {
  const isNegated = token.startsWith('[^')
  const members = token.startsWith('[') ? token.slice(isNegated ? 2 : 1, -1) : token
  const ranges = Array.from(members.replace('\\d', '0-9').matchAll(CLASS_MEMBER), ([, from, to = from]) => [
    codeOf(from),
    codeOf(to),
  ])
  return (byte) =>
    byte !== LF && byte !== CR && (byte < 128 && ranges.some(([from, to]) => byte >= from && byte <= to)) !== isNegated
}

function repeated(part: Part, fewest: number, most: number): Part {
  return (after) => {
    let node = after
    if (most === Infinity) (node = { next: [after] }).next.push(part(node))
    else for (let i = fewest; i < most; i++) node = { next: [part(node), after] }
    for (let i = 0; i < fewest; i++) node = part(node)
    return node
  }
}

const REPEATS: Record<string, number[]> = { '?': [0, 1], '*': [0, Infinity], '+': [1, Infinity] }

/** Reads up to the end of a group. */
function parse(tokens: Iterator<RegExpMatchArray>): Part {
  const choices: Part[][] = [[]]
  for (let step = tokens.next(); !step.done && step.value[0] !== ')'; step = tokens.next()) {
    const [[token], parts] = [step.value, choices.at(-1)!]
    const [fewest, most = fewest] = REPEATS[token] ?? (token[0] === '{' ? token.match(/\d+/g)!.map(Number) : [])
    if (fewest !== undefined) parts.push(repeated(parts.pop()!, fewest, most))
    else if (token === '|') choices.push([])
    else if (token === '(?:') parts.push(parse(tokens))
    else if (token === '(?!)') parts.push(() => ({ next: [] }))
    else {
      const takes = byteTest(token)
      parts.push((after) => ({ takes, next: [after] }))
    }
  }
  return (after) => ({ next: choices.map((parts) => parts.reduceRight((node, part) => part(node), after)) })
}

/** States, as places in the table. Each of the first two leads only to itself. */
const [UNKNOWN, FAILED, START] = [0, ROW, 2 * ROW]

/** The deterministic automaton, whose states and steps are worked out when the text first needs them. */
export class LineMatcher {
  #table = new Int32Array(64 * ROW).fill(FAILED, FAILED, START)
  readonly #nodes: Node[][] = [[], []]
  readonly #states = new Map<string, number>([['', FAILED]])
  readonly #numbers = new Map<Node, number>()

  constructor(pattern: string) {
    const start: Node = { next: [] }
    const feed: Node = { takes: (byte) => byte === LF, next: [start] }
    const end: Node = { next: [feed, { takes: (byte) => byte === CR, next: [feed] }] }
    start.next.push(end, parse(pattern.matchAll(TOKEN))(end))
    this.#stateOf([start])
  }

  /**
   * Whether the bytes are whole lines, of which each is empty or matches. A line that begins with white space counts as
   * one that does not, since it may be blank.
   */
  matchesAll(bytes: Uint8Array): boolean {
    const cut = (quarters: number): number => bytes.indexOf(LF, (bytes.length * quarters) >> 2) + 1 || bytes.length
    const starts = [0, cut(1), cut(2), cut(3), bytes.length]
    const shortest = Math.min(...starts.slice(1).map((end, i) => end - starts[i])) & ~3
    return runFour(this.#table, bytes, starts, shortest).every((state, i) =>
      state === UNKNOWN
        ? this.#run(bytes, starts[i], starts[i + 1], START) === START
        : this.#run(bytes, starts[i] + shortest, starts[i + 1], state) === START,
    )
  }

  #run(bytes: Uint8Array, from: number, to: number, state: number): number {
    for (let at = from; at < to && state !== FAILED; at++)
      state = this.#table[state + bytes[at]] || this.#learn(state, bytes[at])
    return state
  }

  #learn(state: number, byte: number): number {
    const isIndented = state === START && byte <= SPACE && byte !== LF && byte !== CR
    const reached = this.#nodes[state / ROW].flatMap(({ takes, next }) => (!isIndented && takes!(byte) ? next : []))
    const target = this.#stateOf(reached)
    return (this.#table[state + byte] = target)
  }

  #stateOf(reached: readonly Node[]): number {
    const all = new Set(reached)
    for (const node of all) if (!node.takes) for (const next of node.next) all.add(next)
    const nodes = [...all].filter(({ takes }) => takes)
    for (const node of nodes) if (!this.#numbers.has(node)) this.#numbers.set(node, this.#numbers.size)
    const key = nodes
      .map((node) => this.#numbers.get(node))
      .sort()
      .join()
    if (this.#states.has(key)) return this.#states.get(key)!
    const state = (this.#nodes.push(nodes) - 1) * ROW
    this.#states.set(key, state)
    if (state === this.#table.length) {
      const larger = new Int32Array(2 * state)
      larger.set(this.#table)
      this.#table = larger
    }
    return state
  }
}

function stepFour(table: Int32Array, state: number, word: number): number {
  state = table[(state + (word & 255)) | 0]
  state = table[(state + ((word >> 8) & 255)) | 0]
  state = table[(state + ((word >> 16) & 255)) | 0]
  return table[(state + (word >>> 24)) | 0]
}

/** Each look-up waits for the one before it, so four runs side by side take little longer than one. */
function runFour(table: Int32Array, bytes: Uint8Array, starts: readonly number[], length: number): number[] {
  const [first, second, third, fourth] = starts.map((start) => start | 0)
  let a = START
  let b = START
  let c = START
  let d = START
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  for (let i = 0; i < length; i += 4) {
    a = stepFour(table, a, words.getInt32((first + i) | 0, true))
    b = stepFour(table, b, words.getInt32((second + i) | 0, true))
    c = stepFour(table, c, words.getInt32((third + i) | 0, true))
    d = stepFour(table, d, words.getInt32((fourth + i) | 0, true))
  }
  return [a, b, c, d]
}
