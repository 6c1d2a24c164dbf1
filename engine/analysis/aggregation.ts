import { bindCall, implicitCast } from '../functions/bind'
import { nameOf } from '../functions/core/names'
import { fail } from '../plan/errors'
import { outputOf, type Plan } from '../plan/plan'
import { mapExpressions, transformUp } from '../plan/plan-walk'
import { referencesOf } from '../plan/references'
import { sameExpression } from '../plan/same-expression'
import {
  type Attribute,
  findPart,
  literal,
  mapChildren,
  type Named,
  replaceParts,
  type Typed,
  type TypedCall,
} from '../plan/typed'
import { BIGINT, hasMap, INT, TINYINT } from '../plan/types'
import { type Context, newAttribute } from './context'

const isGroupingCall = (part: Typed): part is TypedCall =>
  part.kind === 'aggregate' && (part.name === 'grouping' || part.name === 'grouping_id')

/** Whether an aggregate reads only columns that are not the plan's, which makes it an aggregate of an outer query. */
function isOuterAggregate(part: Typed, input: Plan): boolean {
  const ids = [...referencesOf(part).keys()]
  return ids.length > 0 && !outputOf(input).some(({ id }) => ids.includes(id))
}

export function findAggregate(expression: Typed, input: Plan): Typed | undefined {
  return findPart(expression, (part) => part.kind === 'aggregate' && !isOuterAggregate(part, input))
}

/** A GROUP BY that is being built. The select list, HAVING and ORDER BY each add the aggregates that they need. */
export class Aggregation {
  readonly keys: readonly Named[]
  readonly #aggregates: Named<TypedCall>[] = []
  readonly #grouping?: { sets: number[][]; id: Attribute }
  readonly #inputIds: ReadonlySet<number>

  constructor(
    readonly input: Plan,
    keys: readonly Typed[],
    sets: readonly (readonly Typed[])[] | undefined,
    readonly context: Context,
  ) {
    const distinct = keys.filter((key, i) => keys.findIndex((other) => sameExpression(key, other)) === i)
    this.#inputIds = new Set(outputOf(input).map(({ id }) => id))
    this.keys = distinct.map((expression) => {
      const isOwnColumn =
        expression.kind === 'attribute' && !sets && !hasMap(expression.type) && this.#inputIds.has(expression.id)
      const shape = { type: expression.type, nullable: expression.nullable || sets !== undefined }
      return { expression, attribute: isOwnColumn ? expression : newAttribute(context, nameOf(expression), shape) }
    })
    if (!sets) return
    if (distinct.length > 63) fail('GROUPING_SIZE_LIMIT_EXCEEDED', 'Grouping sets can have at most 63 keys.')
    const places = (set: readonly Typed[]): number[] => [...new Set(set.map((key) => this.#placeOf(key)))]
    const id = newAttribute(context, 'spark_grouping_id', { type: BIGINT, nullable: false })
    this.#grouping = { sets: sets.map(places), id }
    if (this.#grouping.sets.flat().includes(-1))
      fail('INVALID_GROUPING_SET', 'A grouping set has a key that GROUP BY does not list.')
  }

  get plan(): Plan {
    // Maps with the same entries are one group, whatever their order.
    const keys = this.keys.map((key) =>
      hasMap(key.expression.type)
        ? { ...key, expression: bindCall('$sort_maps', [key.expression], this.context.analyzer) }
        : key,
    )
    return {
      kind: 'aggregate',
      input: this.input,
      keys,
      aggregates: [...this.#aggregates],
      grouping: this.#grouping,
    }
  }

  isKeyPart({ id }: Attribute): boolean {
    return this.keys.some(({ expression }) => referencesOf(expression).has(id))
  }

  #placeOf(part: Typed): number {
    return this.keys.findIndex(({ expression }) => sameExpression(expression, part))
  }

  #groupingValue(call: TypedCall): Typed {
    const { analyzer } = this.context
    if (!this.#grouping)
      fail('UNSUPPORTED_GROUPING_EXPRESSION', `\`${call.name}\` needs ROLLUP, CUBE or GROUPING SETS.`)
    const places = call.args.map((argument) => this.#placeOf(argument))
    if (call.name === 'grouping_id') {
      if (places.length === 0 || (places.length === this.keys.length && places.every((place, i) => place === i)))
        return this.#grouping.id
      fail('GROUPING_ID_COLUMN_MISMATCH', '`grouping_id` takes no arguments, or all the keys in their order.')
    }
    if (places[0] < 0) fail('GROUPING_COLUMN_MISMATCH', `\`${nameOf(call.args[0])}\` is not a key of the GROUP BY.`)
    const bit = bindCall(
      '&',
      [this.#grouping.id, literal(BIGINT, 1n << BigInt(this.keys.length - 1 - places[0]))],
      analyzer,
    )
    return implicitCast(
      bindCall('when', [bindCall('=', [bit, literal(INT, 0)], analyzer), literal(INT, 0), literal(INT, 1)], analyzer),
      TINYINT,
      analyzer,
    )
  }

  #aggregated(call: TypedCall): Attribute {
    const known = this.#aggregates.find(({ expression }) => sameExpression(expression, call))
    if (!known) this.#aggregates.push({ attribute: newAttribute(this.context, nameOf(call), call), expression: call })
    return (known ?? this.#aggregates.at(-1)!).attribute
  }

  /** The expression in terms of the keys and aggregates. `ungrouped` fails for a column that is neither. */
  rewrite(expression: Typed, ungrouped: (column: Attribute) => never): Typed {
    const replace = (part: Typed, inSubquery = false): Typed | undefined => {
      if (part.kind === 'literal') return part
      const place = this.#placeOf(part)
      if (place >= 0) return { ...this.keys[place].attribute, name: nameOf(part) }
      if (part.kind === 'attribute') return this.#inputIds.has(part.id) ? ungrouped(part) : part
      if (part.kind === 'subquery' && !inSubquery) {
        const inside = (inner: Typed): Typed => replaceParts(inner, (one) => replace(one, true))
        const plan = transformUp(part.plan, (node) => mapExpressions(node, inside))
        return { ...(mapChildren(part, (child) => this.rewrite(child, ungrouped)) as typeof part), plan }
      }
      if (part.kind !== 'aggregate') return undefined
      const ids = [...referencesOf(part).keys()]
      if (inSubquery && !(ids.length > 0 && ids.every((id) => this.#inputIds.has(id)))) return undefined
      if (!inSubquery && isOuterAggregate(part, this.input) && !isGroupingCall(part)) return part
      return isGroupingCall(part) ? { ...this.#groupingValue(part), label: part.label } : this.#aggregated(part)
    }
    return replaceParts(expression, replace)
  }
}
