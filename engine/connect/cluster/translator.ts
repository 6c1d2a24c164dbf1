import type { LocalBackend } from '../../local/local-backend'
import type { Parameters } from '../../plan/backend'
import { fail } from '../../plan/errors'
import type { Udf } from '../../plan/expression'
import type { Relation, RelationOf } from '../../plan/relation'
import type { Message } from '../protocol/messages'
import type { Analysis } from './analysis'
import type { Artifacts } from './client/artifacts'
import type { Executors, FunctionMessage } from './closures/executors'
import { mapRowsMessage } from './closures/frames'
import type { ClusterJobs, RelationMessage } from './jobs'
import type { KeptResults } from './kept-results'
import { expressionMessage, expressionMessages } from './plans/expressions'
import { localDataMessage } from './plans/local-data'
import { type Pins, sqlMessage } from './plans/pins'
import { type RelationContext, relationMessage } from './plans/relations'
import { bareCallsIn, namesIn } from './plans/sql-text'

interface Parts {
  readonly local: LocalBackend
  readonly pins: Pins
  readonly jobs: ClusterJobs
  readonly analysis: Analysis
  readonly artifacts: Artifacts
  readonly executors: Executors
  readonly kept: KeptResults
  rowsOfRdd(relation: RelationOf<'rdd'>): Promise<RelationMessage>
}

/** Turns relations into messages, with the closures, the data and the registered functions that they use. */
export class Translator {
  /** By their names in lower case, with the pickle that Spark has of each. */
  private readonly functions = new Map<string, { udf: Udf; sent: Uint8Array }>()

  constructor(private readonly parts: Parts) {}

  relation(relation: Relation): Promise<RelationMessage> {
    return this.translating((context) => relationMessage(relation, context))
  }

  sql(query: string, parameters: Parameters = {}): Promise<Message<'SQL'>> {
    return this.translating(async (context) => {
      context.text(query)
      if (Array.isArray(parameters)) return { query, posArguments: await expressionMessages(parameters, context) }
      const named = Object.entries(parameters).map(async ([name, value]) => [
        name,
        await expressionMessage(value, context),
      ])
      const pairs = await Promise.all(named)
      // `spark.sql` gives a list as an object with its places for names.
      const isList = pairs.length > 0 && pairs.every(([name], place) => name === String(place))
      if (isList) return { query, posArguments: pairs.map(([, value]) => value as Message<'Expression'>) }
      return { query, namedArguments: Object.fromEntries(pairs) }
    })
  }

  /** Does nothing if Spark has the function with its variables as they are now. */
  async register(udf: Udf): Promise<void> {
    const name = udf.name.toLowerCase()
    const registerFunction = await this.functionMessage(udf, [])
    const sent = registerFunction.pythonUdf!.command!
    const known = this.functions.get(name)?.sent
    if (!known || Buffer.compare(known, sent) !== 0) await this.parts.jobs.command({ registerFunction })
    this.functions.set(name, { udf, sent })
  }

  private functionMessage(
    { name, closure, returns }: Udf,
    args: readonly Message<'Expression'>[],
    takesNothing = false,
  ): Promise<FunctionMessage> {
    const type = typeof returns === 'string' ? this.parts.local.parseType(returns) : returns
    return this.parts.executors.scalar({ kind: 'scalar', name, closure, returns: type, takesNothing }, args)
  }

  private async translating<T>(work: (context: RelationContext) => Promise<T>): Promise<T> {
    const texts = new Set<string>()
    const context: RelationContext = {
      translated: new Map(),
      text: (sql) => (texts.add(sql), sql),
      udf: (udf, args) =>
        this.functionMessage(udf, args.length > 0 ? args : [{ literal: { integer: 0 } }], args.length === 0),
      special: (relation) => this.special(relation, context),
    }
    const result = await work(context)
    if (this.functions.size > 0) await this.refreshFunctions([...texts])
    return result
  }

  /** A closure takes its variables at each action, but Spark keeps a function as it was registered. */
  private async refreshFunctions(texts: readonly string[]): Promise<void> {
    const bare = texts.flatMap(bareCallsIn).find((name) => this.functions.has(name))
    if (bare) fail('UNSUPPORTED_FEATURE', `On a cluster, SQL must give ${bare} an argument. Write ${bare}(0).`)
    for (const name of new Set(texts.flatMap((text) => [...namesIn(text)]))) {
      const used = this.functions.get(name)
      if (used) await this.register(used.udf)
    }
  }

  private async special(
    relation: RelationOf<'local' | 'rdd' | 'mapRows' | 'kept' | 'pinned'>,
    context: RelationContext,
  ): Promise<RelationMessage> {
    const { artifacts, analysis, executors, kept, rowsOfRdd } = this.parts
    switch (relation.kind) {
      case 'local':
        return localDataMessage(relation, artifacts)
      case 'rdd':
        return rowsOfRdd(relation)
      case 'kept':
        return kept.relation(relation.handle)
      case 'pinned':
        return this.pinned(relation.handle, context)
      case 'mapRows': {
        const input = await relationMessage(relation.input, context)
        return mapRowsMessage(relation, input, await analysis.schema(input), executors)
      }
    }
  }

  private async pinned(handle: number, context: RelationContext): Promise<RelationMessage> {
    const pin = this.parts.pins.get(handle)
    switch (pin.kind) {
      case 'message':
        return pin.message
      case 'relation':
        return relationMessage(pin.relation, context)
      case 'sql':
        context.text(pin.sql.query!)
        return sqlMessage(pin)
      case 'here':
        pin.rows ??= { kind: 'local', ...(await this.parts.local.collect(pin.relation)) }
        return relationMessage(pin.rows, context)
    }
  }
}
