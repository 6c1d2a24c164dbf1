const rotate = (n: number, bits: number): number => (n << bits) | (n >>> (32 - bits))

/** MurmurHash3's step for one 32-bit block. */
export function mixBlock(hash: number, block: number): number {
  const mixed = Math.imul(rotate(Math.imul(block, 0xcc9e2d51), 15), 0x1b873593)
  return (Math.imul(rotate(hash ^ mixed, 13), 5) + 0xe6546b64) | 0
}

/** MurmurHash3's last step, which spreads every bit over the whole word. */
export function avalanche(hash: number): number {
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b)
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35)
  return hash ^ (hash >>> 16)
}

const finish = (hash: number, length: number): number => avalanche(hash ^ length)

export const murmur3Int = (n: number, seed: number): number => finish(mixBlock(seed, n), 4)

export function murmur3Long(n: bigint, seed: number): number {
  return finish(mixBlock(mixBlock(seed, Number(BigInt.asIntN(32, n))), Number(BigInt.asIntN(32, n >> 32n))), 8)
}

/** MurmurHash3, x86, 32 bits. As in Spark, each byte after the last whole block is mixed as a signed block of its own. */
export function murmur3(bytes: Uint8Array, seed: number): number {
  let hash = seed
  let i = 0
  for (; i + 4 <= bytes.length; i += 4) {
    hash = mixBlock(hash, bytes[i] | (bytes[i + 1] << 8) | (bytes[i + 2] << 16) | (bytes[i + 3] << 24))
  }
  for (; i < bytes.length; i++) hash = mixBlock(hash, (bytes[i] << 24) >> 24)
  return finish(hash, bytes.length)
}
