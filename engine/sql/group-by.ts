import { cubeSets, rollupSets } from '../plan/build-expression'
import { fail } from '../plan/errors'
import type { Expression } from '../plan/expression'
import type { Grouping } from '../plan/relation'
import type { Cursor } from './cursor'
import { expression } from './expressions'

type Sets = Expression[][]

const MAX_SETS = 4096

function checkCount(cursor: Cursor, count: number): void {
  if (count > MAX_SETS) {
    fail('GROUPING_SIZE_LIMIT_EXCEEDED', `The query has more than ${MAX_SETS} grouping sets.`, cursor.position)
  }
}

function group(cursor: Cursor): Expression[] {
  const isList = cursor.sees('(') && [',', ')'].includes(cursor.peek(cursor.closerOf(0) + 1).key)
  if (!isList) return [expression(cursor)]
  return cursor.inBrackets(() => (cursor.sees(')') ? [] : cursor.list(expression)))
}

function expanded(cursor: Cursor, word: 'ROLLUP' | 'CUBE', groups: Sets): Sets {
  if (groups.some((one) => one.length === 0)) fail('INVALID_SQL_SYNTAX', `${word} takes no empty set.`, cursor.position)
  if (word === 'ROLLUP') return rollupSets(groups)
  checkCount(cursor, 2 ** groups.length)
  return cubeSets(groups)
}

/** ROLLUP, CUBE or GROUPING SETS, if one comes next. */
function analytics(cursor: Cursor): Sets | undefined {
  if (cursor.take('GROUPING', 'SETS')) {
    return cursor.inBrackets(() => cursor.list(() => cursor.nested(analytics) ?? [group(cursor)]).flat())
  }
  const word = cursor.peek(1).key === '(' ? cursor.takeAny('ROLLUP', 'CUBE') : undefined
  if (!word) return undefined
  const groups = cursor.inBrackets(() => cursor.list(group))
  return expanded(cursor, word, groups)
}

/** What follows GROUP BY. */
export function grouping(cursor: Cursor): Grouping {
  const items = cursor.list(() => analytics(cursor) ?? expression(cursor))
  if (items.some(Array.isArray)) {
    const factors = items.map((item) => (Array.isArray(item) ? item : [[item]]))
    const count = factors.reduce((product, sets) => product * sets.length, 1)
    checkCount(cursor, count)
    const sets = factors.reduce((left, right) => left.flatMap((a) => right.map((b) => [...a, ...b])))
    return { kind: 'sets', keys: factors.flat(2), sets }
  }
  const keys = items as Expression[]
  if (cursor.take('WITH')) {
    const groups = keys.map((key) => [key])
    return { kind: 'sets', keys, sets: expanded(cursor, cursor.expectAny('ROLLUP', 'CUBE'), groups) }
  }
  return cursor.sees('GROUPING', 'SETS') ? { kind: 'sets', keys, sets: analytics(cursor)! } : { kind: 'keys', keys }
}
