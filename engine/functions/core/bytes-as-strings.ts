import * as T from '../../plan/types'
import type { Value } from '../../plan/value'
import type { BindSite, Evaluate, TypedSite } from './entry'

export const isBinary = ({ kind }: T.DataType): boolean => kind === 'binary'

/** Bytes where all the strings and bytes given are bytes, and otherwise strings. */
export function bytesOrStrings({ types }: BindSite): T.DataType[] {
  const allBinary = types.every((type) => type.kind !== 'string')
  return types.map((type) => (isBinary(type) && !allBinary ? T.STRING : type))
}

/** Lets a function of strings work on bytes too, with a character for each byte. */
export function alsoOnBytes(evaluate: (...values: never[]) => Value): (site: TypedSite) => Evaluate {
  return ({ type }) =>
    (...values: Value[]) => {
      const result = evaluate(
        ...(values.map((value) =>
          value instanceof Uint8Array ? Buffer.from(value).toString('latin1') : value,
        ) as never[]),
      )
      return isBinary(type) && result !== null ? new Uint8Array(Buffer.from(result as string, 'latin1')) : result
    }
}
