const rotate = (n: number, bits: number): number => (n << bits) | (n >>> (32 - bits))
const scramble = (block: number): number => Math.imul(rotate(Math.imul(block, 0xcc9e2d51), 15), 0x1b873593)
const mix = (hash: number, block: number): number => (Math.imul(rotate(hash ^ scramble(block), 13), 5) + 0xe6546b64) | 0

function finish(hash: number, length: number): number {
  let h = hash ^ length
  h = Math.imul(h ^ (h >>> 16), 0x85ebca6b)
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35)
  return h ^ (h >>> 16)
}

export const murmur3Int = (n: number, seed: number): number => finish(mix(seed, n), 4)

export function murmur3Long(n: bigint, seed: number): number {
  return finish(mix(mix(seed, Number(BigInt.asIntN(32, n))), Number(BigInt.asIntN(32, n >> 32n))), 8)
}

/** MurmurHash3, x86, 32 bits. As in Spark, each byte after the last whole block is mixed as a signed block of its own. */
export function murmur3(bytes: Uint8Array, seed: number): number {
  let hash = seed
  let i = 0
  for (; i + 4 <= bytes.length; i += 4) {
    hash = mix(hash, bytes[i] | (bytes[i + 1] << 8) | (bytes[i + 2] << 16) | (bytes[i + 3] << 24))
  }
  for (; i < bytes.length; i++) hash = mix(hash, (bytes[i] << 24) >> 24)
  return finish(hash, bytes.length)
}
