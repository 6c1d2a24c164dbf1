import type { Connection } from '@duckdb/node-bindings'
import { rowAt } from '../../plan/batch'
import { SparkError } from '../../plan/errors'
import type { HostFunction } from '../../plan/sql-text'
import type { Value } from '../../plan/value'
import { encodeError } from '../compiler/errors'
import { duckdb, logicalType } from './bindings'
import { readChunk } from './read-vector'
import { writeVector } from './write-vector'

/** Makes a JavaScript function known to every connection of the database. */
export function registerHostFunction(connection: Connection, host: HostFunction): void {
  const { name, args, returns, evaluate } = host
  const scalar = duckdb.create_scalar_function()
  duckdb.scalar_function_set_name(scalar, name)
  for (const type of args) duckdb.scalar_function_add_parameter(scalar, logicalType(type))
  duckdb.scalar_function_set_return_type(scalar, logicalType(returns))
  duckdb.scalar_function_set_special_handling(scalar)
  if (host.volatile) duckdb.scalar_function_set_volatile(scalar)
  duckdb.scalar_function_set_function(scalar, (info, input, output) => {
    try {
      const batch = readChunk(input, args)
      const results = new Array<Value>(batch.length)
      for (let row = 0; row < batch.length; row++) results[row] = evaluate(rowAt(batch, row)) ?? null
      writeVector(output, returns, results)
    } catch (error) {
      duckdb.scalar_function_set_error(info, error instanceof SparkError ? encodeError(error) : String(error))
    }
  })
  duckdb.register_scalar_function(connection, scalar)
  duckdb.destroy_scalar_function_sync(scalar)
}
