import { fail } from '../../plan/errors'
import type { Query } from '../duckdb/database'
import type { PackedBatch } from '../serial/packed-text'
import type { Resources } from './resources'

/** Work that the engine does for tasks, which have no DuckDB of their own. */
export interface Service {
  query?(partition: number, input?: PackedBatch[]): Query
  receive?(partition: number, batches: PackedBatch[]): void | Promise<void>
}

export class Services {
  private readonly all = new Map<number, Service>()
  private lastId = 0

  register(service: Service, resources: Resources): number {
    const id = ++this.lastId
    this.all.set(id, service)
    resources.add(() => this.all.delete(id))
    return id
  }

  get(id: number): Service {
    return this.all.get(id) ?? fail('SPARK_JOB_CANCELLED', 'The job of this task has ended.')
  }
}
