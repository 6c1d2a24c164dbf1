import type { Backend } from '../plan/backend'
import type { Udf } from '../plan/expression'
import type { Cell } from '../plan/row'
import { closureRef } from './closures'
import { Column, type ColumnOrName, nameExpression } from './column'
import type { StructType } from './struct-type'

/** A function of yours, as a function of columns. */
export type UserDefinedFunction = (...columns: readonly ColumnOrName[]) => Column

type Body = (...values: Cell[]) => unknown

const definitions = new WeakMap<object, Udf>()

function callerOf(definition: Udf): UserDefinedFunction {
  const caller: UserDefinedFunction = (...columns) =>
    new Column({ kind: 'udf', ...definition, args: columns.map((one) => nameExpression(one)) })
  definitions.set(caller, definition)
  return caller
}

/** Makes a function of columns out of one of values. It runs on the task threads, and is called for NULL too. */
export function udf(body: Body, returnType: string | StructType = 'string'): UserDefinedFunction {
  if (typeof body !== 'function') throw new TypeError('udf takes a function, and then the type that it returns.')
  return callerOf({
    name: 'UDF',
    closure: closureRef(body),
    returns: typeof returnType === 'string' ? returnType : returnType.toDDL(),
  })
}

/** Functions of yours for SQL: `spark.udf`. */
export class UdfRegistration {
  readonly #backend: Backend

  /** @internal */
  constructor(backend: Backend) {
    this.#backend = backend
  }

  /** Makes a function, or what `F.udf` gave, callable from SQL. */
  register(name: string, body: Body | UserDefinedFunction, returnType?: string | StructType): UserDefinedFunction {
    const definition = { ...(definitions.get(body) ?? definitions.get(udf(body, returnType))!), name }
    this.#backend.execute({ kind: 'registerFunction', udf: definition })
    return callerOf(definition)
  }
}
