/** XXH64, from its specification. All numbers are unsigned. */
const [P1, P2, P3, P4, P5] = [
  0x9e3779b185ebca87n,
  0xc2b2ae3d27d4eb4fn,
  0x165667b19e3779f9n,
  0x85ebca77c2b2ae63n,
  0x27d4eb2f165667c5n,
]

const low = (n: bigint): bigint => BigInt.asUintN(64, n)
const rotate = (n: bigint, bits: bigint): bigint => low(n << bits) | (low(n) >> (64n - bits))
const round = (state: bigint, lane: bigint): bigint => low(rotate(state + lane * P2, 31n) * P1)

export function xxhash64(bytes: Uint8Array, seed: bigint): bigint {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  let at = 0
  let hash = seed + P5
  if (bytes.length >= 32) {
    let states = [seed + P1 + P2, seed + P2, seed, seed - P1]
    for (; at + 32 <= bytes.length; at += 32)
      states = states.map((state, i) => round(state, view.getBigUint64(at + 8 * i, true)))
    hash = [1n, 7n, 12n, 18n].reduce((sum, bits, i) => sum + rotate(states[i], bits), 0n)
    for (const state of states) hash = low((low(hash) ^ round(0n, state)) * P1 + P4)
  }
  hash = low(hash + BigInt(bytes.length))
  for (; at + 8 <= bytes.length; at += 8)
    hash = low(rotate(hash ^ round(0n, view.getBigUint64(at, true)), 27n) * P1 + P4)
  for (; at + 4 <= bytes.length; at += 4)
    hash = low(rotate(hash ^ (BigInt(view.getUint32(at, true)) * P1), 23n) * P2 + P3)
  for (; at < bytes.length; at++) hash = low(rotate(hash ^ (BigInt(bytes[at]) * P5), 11n) * P1)
  hash = low((hash ^ (hash >> 33n)) * P2)
  hash = low((hash ^ (hash >> 29n)) * P3)
  return hash ^ (hash >> 32n)
}
