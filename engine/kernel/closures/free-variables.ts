import { parse, type Program } from 'acorn'
import { analyze } from 'eslint-scope'
import type { ShippedFunction } from '../../local/closures/shipment'

export interface FunctionFacts {
  form: ShippedFunction['form']
  /** The outer variables that it uses, and whether it assigns to them. */
  free: Map<string, { assigned: boolean }>
  /** It is an arrow function that uses the `this` around it. */
  capturesThis: boolean
}

const known = new Map<string, FunctionFacts>()
const KEPT = 2000

export function factsOf(source: string): FunctionFacts {
  let facts = known.get(source)
  if (!facts) {
    if (known.size >= KEPT) known.clear()
    known.set(source, (facts = examine(source)))
  }
  return facts
}

function examine(source: string): FunctionFacts {
  const { program, form } = parseFunction(source)
  const manager = analyze(program as Parameters<typeof analyze>[0], { ecmaVersion: 2022 })
  const top = manager.scopes[0]
  const free: FunctionFacts['free'] = new Map()
  for (const reference of top.through) {
    const { name } = reference.identifier
    free.set(name, { assigned: reference.isWrite() || (free.get(name)?.assigned ?? false) })
  }
  const usesOuterThis = (scope: typeof top): boolean => {
    const hasOwnThis =
      scope.type === 'class' || (scope.type === 'function' && scope.block.type !== 'ArrowFunctionExpression')
    return !hasOwnThis && (Boolean(Reflect.get(scope, 'thisFound')) || scope.childScopes.some(usesOuterThis))
  }
  return { form, free, capturesThis: usesOuterThis(top) }
}

function parseFunction(source: string): { program: Program; form: FunctionFacts['form'] } {
  const options = { ecmaVersion: 'latest', ranges: true, checkPrivateFields: false } as const
  try {
    return { program: parse(`(${source}\n)`, options), form: /^class\b/.test(source) ? 'class' : 'function' }
  } catch {
    return { program: parse(`({${source}\n})`, options), form: 'method' }
  }
}
