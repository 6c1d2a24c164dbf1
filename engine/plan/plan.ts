import type { Ordering } from './expression'
import type { ClosureRef, RddNode } from './rdd'
import type { JoinType, RowOperator, RowShape, Sample, SetOperator } from './relation'
import type { Source } from './source'
import type { Attribute, Named, PartitionValue, Typed, TypedCall, UdfCall, WindowCall } from './typed'
import type { Value } from './value'

/** Rows that come from outside the plan. The backend says how DuckDB reads each kind. */
export type InputPlan = { readonly output: readonly Attribute[] } & (
  | { readonly kind: 'local'; readonly rows: readonly (readonly Value[])[] }
  | {
      readonly kind: 'scan'
      readonly source: Source
      /** For each column of `output`, its place in the source's schema. */
      readonly ordinals: readonly number[]
      /** Conditions that the source may use to skip data. A filter above still checks them. */
      readonly filters: readonly Typed[]
    }
  | { readonly kind: 'rdd'; readonly rdd: RddNode }
  /** Rows that the backend already holds, such as a cache entry or an earlier stage's output. */
  | { readonly kind: 'held'; readonly handle: number; readonly description: string }
)

type Leaf =
  | InputPlan
  | { readonly kind: 'oneRow' }
  | { readonly kind: 'values'; readonly output: readonly Attribute[]; readonly rows: readonly (readonly Typed[])[] }
  | {
      readonly kind: 'range'
      readonly output: readonly Attribute[]
      readonly start: bigint
      readonly end: bigint
      readonly step: bigint
      readonly partitions?: number
    }

/** Steps that run on task threads, a partition at a time. DuckDB runs every other step. */
export type PartitionedPlan = { readonly input: Plan } & (
  | {
      readonly kind: 'mapRows'
      readonly operator: RowOperator
      readonly closure: ClosureRef
      readonly shape: RowShape
      readonly output: readonly Attribute[]
    }
  /** Adds columns. The arguments of each UDF are columns of the input. */
  | { readonly kind: 'evaluate'; readonly items: readonly Named<UdfCall | PartitionValue>[] }
  | Sample
  /** `by` is the Spark hash of the keys, as one int column of the input. Without it, rows go round robin. */
  | { readonly kind: 'repartition'; readonly partitions: number; readonly shuffle: boolean; readonly by?: Attribute }
)

type Unary = { readonly input: Plan } & (
  | { readonly kind: 'project'; readonly items: readonly Named[] }
  | { readonly kind: 'filter'; readonly condition: Typed }
  | {
      readonly kind: 'aggregate'
      readonly keys: readonly Named[]
      readonly aggregates: readonly Named<TypedCall>[]
      /** Each set lists places in `keys`. `id` has a bit set for each key that its row leaves out. */
      readonly grouping?: { readonly sets: readonly (readonly number[])[]; readonly id: Attribute }
    }
  /** Adds columns. */
  | { readonly kind: 'window'; readonly items: readonly Named<WindowCall>[] }
  /** Repeats each row for every struct in the array `generator`, whose fields become the columns `generated`. */
  | {
      readonly kind: 'generate'
      readonly generator: Typed
      readonly outer: boolean
      readonly generated: readonly Attribute[]
    }
  | { readonly kind: 'distinct'; readonly keys?: readonly Attribute[] }
  | { readonly kind: 'sort'; readonly order: readonly Ordering<Typed>[]; readonly global: boolean }
  | { readonly kind: 'limit' | 'offset' | 'tail'; readonly count: number }
  | { readonly kind: 'alias'; readonly name: string }
)

type Nary =
  | {
      readonly kind: 'join'
      readonly left: Plan
      readonly right: Plan
      readonly type: JoinType
      readonly condition?: Typed
      readonly lateral?: boolean
    }
  | {
      readonly kind: 'setOperation'
      readonly operator: SetOperator
      readonly all: boolean
      readonly inputs: readonly Plan[]
      readonly output: readonly Attribute[]
    }

/** An analysed query: every name is resolved, and every expression has its type. */
export type Plan = Leaf | PartitionedPlan | Unary | Nary

export type PlanOf<K extends Plan['kind']> = Plan & { readonly kind: K }

export function isPartitioned(plan: Plan): plan is PartitionedPlan {
  return plan.kind === 'mapRows' || plan.kind === 'evaluate' || plan.kind === 'sample' || plan.kind === 'repartition'
}

const attributesOf = (items: readonly Named[]): Attribute[] => items.map(({ attribute }) => attribute)
export const orNullable = (attribute: Attribute): Attribute => ({ ...attribute, nullable: true })

function computeOutput(plan: Plan): readonly Attribute[] {
  if ('output' in plan) return plan.output
  switch (plan.kind) {
    case 'oneRow':
      return []
    case 'project':
      return attributesOf(plan.items)
    case 'aggregate':
      return [...attributesOf([...plan.keys, ...plan.aggregates]), ...(plan.grouping ? [plan.grouping.id] : [])]
    case 'window':
    case 'evaluate':
      return [...outputOf(plan.input), ...attributesOf(plan.items)]
    case 'generate':
      return [...outputOf(plan.input), ...plan.generated]
    case 'join': {
      const [left, right] = [outputOf(plan.left), outputOf(plan.right)]
      if (plan.type === 'semi' || plan.type === 'anti') return left
      return [
        ...(plan.type === 'right' || plan.type === 'full' ? left.map(orNullable) : left),
        ...(plan.type === 'left' || plan.type === 'full' ? right.map(orNullable) : right),
      ]
    }
    default:
      return outputOf(plan.input)
  }
}

const outputs = new WeakMap<Plan, readonly Attribute[]>()

/** The plan's columns, in order. One attribute may stand twice. */
export function outputOf(plan: Plan): readonly Attribute[] {
  let output = outputs.get(plan)
  if (!output) outputs.set(plan, (output = computeOutput(plan)))
  return output
}
