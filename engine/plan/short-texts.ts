/** Beyond this, V8's own hash is quicker than a loop over the characters. */
export const LONGEST_SHORT_TEXT = 24

/** So that no data is always slow. Nothing that a user sees depends on it. */
const SEED = (Math.random() * 2 ** 32) | 0

function hashOf(text: string): number {
  let hash = SEED
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x9e3779b1) ^ (hash >>> 15)
  return hash ^ (hash >>> 16)
}

/**
 * Finds strings in a list. A `Map` follows a chain and reads each string on it, and so spends most of a word count
 * waiting for memory. This keeps the hashes in its slots, and reads only the string that it is after.
 */
export class ShortTexts {
  /** Pairs of a hash and a place in the list, which counts from 1 so that 0 is an empty slot. */
  private slots = new Int32Array(32)
  private size = 0

  constructor(private readonly list: unknown[]) {}

  /** The place of the string, which is added to the end of the list if it was not added before. */
  placeOf(text: string): number {
    const { slots, list } = this
    const hash = hashOf(text)
    const mask = slots.length - 2
    let at = (hash << 1) & mask
    for (; slots[at + 1] !== 0; at = (at + 2) & mask) {
      if (slots[at] === hash && list[slots[at + 1] - 1] === text) return slots[at + 1] - 1
    }
    slots[at] = hash
    slots[at + 1] = list.push(text)
    if (++this.size * 4 > slots.length) this.grow()
    return list.length - 1
  }

  private grow(): void {
    const [old, slots] = [this.slots, new Int32Array(this.slots.length * 2)]
    const mask = slots.length - 2
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue
      let at = (old[from] << 1) & mask
      while (slots[at + 1] !== 0) at = (at + 2) & mask
      slots[at] = old[from]
      slots[at + 1] = old[from + 1]
    }
    this.slots = slots
  }
}
