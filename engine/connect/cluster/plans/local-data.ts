import type { RelationOf } from '../../../plan/relation'
import { typeToJson } from '../../../plan/schema-json'
import { structOf } from '../../../plan/types'
import { encode } from '../../protocol/codec'
import { toArrow } from '../../protocol/to-arrow'
import type { Artifacts } from '../client/artifacts'
import type { RelationMessage } from '../jobs'

/** Rows that take more are uploaded once, and not with every plan that has them. */
const INLINE_BYTES = 1 << 20

const encoded = new WeakMap<object, RelationMessage | Uint8Array>()

function encodedRows({ fields, rows }: RelationOf<'local'>): RelationMessage | Uint8Array {
  const schema = JSON.stringify(typeToJson(structOf(fields)))
  // Arrow cannot be read with names that repeat, and the schema gives the real ones.
  const columns = fields.map((field, i) => ({ ...field, name: `c${i}` }))
  const localRelation = { schema, data: rows.length > 0 ? toArrow(columns, rows) : undefined }
  return (localRelation.data?.length ?? 0) > INLINE_BYTES ? encode('LocalRelation', localRelation) : { localRelation }
}

export async function localDataMessage(relation: RelationOf<'local'>, artifacts: Artifacts): Promise<RelationMessage> {
  if (!encoded.has(relation)) encoded.set(relation, encodedRows(relation))
  const data = encoded.get(relation)!
  return data instanceof Uint8Array ? { cachedLocalRelation: { hash: await artifacts.cached(data) } } : data
}
