// The messages that Gondola's own plans are made of.
import type { Message } from '../../protocol/messages'
import type { RelationMessage } from '../jobs'

/** `monotonically_increasing_id` has the partition above these bits, and the row's place in it below. */
export const ROW_BITS = 33

export const quoted = (name: string): string => `\`${name.replaceAll('`', '``')}\``
export const identifier = (parts: readonly string[]): string => parts.map(quoted).join('.')
export const sqlString = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`

export const expr = (expression: string): Message<'Expression'> => ({ expressionString: { expression } })

export const select = (input: RelationMessage, ...items: readonly string[]): RelationMessage => ({
  project: { input, expressions: items.map(expr) },
})

export const limit = (input: RelationMessage, count: number): RelationMessage => ({ limit: { input, limit: count } })

export const range = (count: number, numPartitions?: number): RelationMessage => ({
  range: { end: BigInt(count), step: 1n, numPartitions },
})

/** Names by place, since a result's own may repeat. */
export const placeNames = (width: number): string[] => Array.from({ length: width }, (_, i) => `c${i}`)

export const byPlace = (input: RelationMessage, width: number): RelationMessage => ({
  toDf: { input, columnNames: placeNames(width) },
})

/** A constant that Spark reads once. As a call of `array`, a long list would be slow to analyse. */
export const constantOf = (value: readonly unknown[], type: string): string =>
  `from_json('${JSON.stringify(value)}', '${type}')`

export function unionAll(inputs: readonly RelationMessage[]): RelationMessage {
  if (inputs.length === 1) return inputs[0]
  const half = inputs.length >> 1
  const [leftInput, rightInput] = [unionAll(inputs.slice(0, half)), unionAll(inputs.slice(half))]
  return { setOp: { leftInput, rightInput, setOpType: 'SET_OP_TYPE_UNION', isAll: true } }
}
