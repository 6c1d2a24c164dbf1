import type { Chance } from './chance'

export type Columns = readonly (readonly [name: string, type: string])[]

/** Whole numbers, any numbers, strings, booleans, dates, timestamps, arrays of int, and any of these. */
export type Sort = 'I' | 'N' | 'S' | 'B' | 'D' | 'T' | 'A' | 'X'

const TYPES: Record<Sort, RegExp> = {
  I: /^(tiny|small|big)?int$/,
  N: /^((tiny|small|big)?int|double|float|decimal.*)$/,
  S: /^string$/,
  B: /^boolean$/,
  D: /^date$/,
  T: /^timestamp$/,
  A: /^array<int>$/,
  X: /./,
}

const CONSTANTS: Record<Sort, string[]> = {
  I: ['lit(0)', 'lit(3)', 'lit(-7)', 'lit(2147483647)'],
  N: ['lit(2)', 'lit(0.5)', 'lit(NaN)', 'lit(-1e300)', 'lit(new Decimal(125n, 2))'],
  S: ["lit('')", "lit('a')", "lit('10')"],
  B: ['lit(true)', 'lit(false)'],
  D: ["lit('2020-01-31').cast('date')"],
  T: ["lit('2020-01-31 12:00:00').cast('timestamp')"],
  A: ['lit([1, 2])'],
  X: ['lit(1)'],
}

const list = (text: string): string[] => text.split(/\s*\|\s*/)
const alike = (sort: Sort): string[] =>
  list(
    'F.coalesce(#, #) | F.when($B, #).otherwise(#) | F.when($B, #) | F.greatest(#, #) | F.least(#, #) | F.nullif(#, #)',
  ).map((text) => text.replaceAll('#', `$${sort}`))
const compared = (sort: Sort): string[] =>
  list('equalTo | notEqual | lt | geq | eqNullSafe').map((method) => `$${sort}.${method}($${sort})`)

// Two shapes are left out, since Spark's own answer depends on its plan: a whole number that is cast to float and then
// widened, and an index past the end of a call of `array`.

/** `$S` stands for any string expression, and so on. `$k` is a small number. These never fail. */
const SAFE: Record<Sort, string[]> = {
  I: [
    ...alike('I'),
    ...list(`F.length($S) | F.instr($S, 'a') | F.ascii($S) | F.year($D) | F.dayofweek($D) | F.weekofyear($D) | F.hour($T)
      | F.datediff($D, $D) | F.size($A) | F.array_max($A) | F.get($A, $k) | F.array_position($A, 2) | F.hash($X)
      | F.xxhash64($X) | F.try_add($I, $I) | F.try_multiply($I, $I) | $I.bitwiseAND($I) | $I.bitwiseXOR($I)
      | F.shiftleft($I, $k) | F.bit_count($I) | $N.try_cast('int') | $S.try_cast('bigint') | $B.cast('int')
      | F.locate('a', $S) | F.minute($T) | F.second($T) | F.dayofyear($D) | F.quarter($T) | F.crc32($S)
      | F.shiftright($I, $k) | F.bitwise_not($I) | F.regexp_count($S, '[ab]') | F.unix_micros($T) | F.try_mod($I, $I)
      | F.levenshtein($S, $S) | F.unix_timestamp($T) | F.octet_length($S)`),
  ],
  N: [
    ...alike('N'),
    ...list(`$I | $N.cast('double') | $N.cast('double').cast('float') | $S.try_cast('double') | $N.try_cast('decimal(12,3)') | F.sqrt($N)
      | F.signum($N) | F.try_divide($N, $N) | F.try_subtract($N, $N) | F.nanvl($N, $N) | F.rint($N)
      | F.try_add($N, $N) | F.try_multiply($N, $N) | F.try_mod($N, $N) | $T.cast('double') | $S.try_cast('decimal(9,2)')
      | F.months_between($T, $D)`),
  ],
  S: [
    ...alike('S'),
    ...list(`$X.cast('string') | $N.cast('string') | F.upper($S) | F.lower($S) | F.initcap($S) | F.trim($S) | F.reverse($S)
      | F.concat($S, $S) | F.concat_ws('-', $S, $S) | F.substring($S, $k, $k) | F.lpad($S, $k, '*') | F.repeat($S, $k)
      | F.regexp_replace($S, '[a-c]+', '<$0>') | F.regexp_extract($S, '(\\\\d+)', 1) | F.translate($S, 'ab', 'x')
      | F.substring_index($S, ',', $k) | F.date_format($T, 'yyyy-MM-dd HH:mm') | F.md5($S) | F.hex($I)
      | F.rpad($S, $k, $S) | F.left($S, $k) | F.right($S, $k) | F.replace($S, $S, $S) | F.soundex($S) | F.bin($I)
      | F.format_number($N, 2) | F.base64($S) | F.overlay($S, $S, $k) | F.ltrim($S, ' a') | F.conv($S, 10, 2)
      | F.array_join(F.split($S, ','), '/') | F.to_json(F.struct($X.as('v')))`),
  ],
  B: [
    ...(['I', 'N', 'N', 'S', 'D', 'T', 'A', 'B'] as const).flatMap(compared),
    ...list(`$B.and($B) | $B.or($B) | $B.not() | $X.isNull() | $X.isNotNull() | $N.isNaN() | $N.between($N, $N)
      | $I.isin(1, 2, null) | $S.isin('', 'a') | $S.like('%a_') | $S.rlike('^.$') | $S.contains($S) | $S.startsWith($S)
      | F.arrays_overlap($A, $A) | F.forall($A, (x) => x.gt(1)) | $D.lt($T) | $N.isin(0, NaN, 2.5) | $S.ilike('a%')
      | F.array_contains($A, 2) | F.exists($A, (x) => x.gt(1)) | $S.try_cast('boolean') | $N.cast('boolean')`),
  ],
  D: [
    ...alike('D'),
    ...list(`F.date_add($D, $k) | F.add_months($D, $k) | F.last_day($D) | F.trunc($D, 'month') | $T.cast('date')
      | $S.try_cast('date') | F.next_day($D, 'Mon')`),
  ],
  T: [
    ...alike('T'),
    ...list(`$D.cast('timestamp') | F.date_trunc('hour', $T) | F.from_utc_timestamp($T, 'Europe/Oslo')`),
  ],
  A: [
    ...alike('A'),
    ...list(`F.sort_array($A) | F.array_sort($A) | F.array_distinct($A) | F.reverse($A) | F.array_union($A, $A)
      | F.array_except($A, $A) | F.concat($A, $A) | F.array_remove($A, 2) | F.array_compact($A)
      | F.array_intersect($A, $A) | F.array_append($A, 2) | F.array_repeat(F.length($S), $k) | F.slice($A, 2, 2)
      | F.filter($A, (x) => x.gt(1)) | F.array($I.try_cast('int'), F.length($S))`),
  ],
  X: list('$I | $N | $S | $B | $D | $T | $A'),
}

/** With ANSI on, these fail for some values. */
const RISKY: Partial<Record<Sort, string[]>> = {
  I: list(`$I.plus($I) | $I.minus($I) | $I.multiply($I) | $I.mod($I) | F.abs($I) | F.negate($I) | F.pmod($I, $I)
    | $N.cast('int') | $N.cast('bigint') | $N.cast('smallint') | $S.cast('int') | F.reverse($A).getItem($k) | $T.cast('bigint')`),
  N: list(`$N.plus($N) | $N.minus($N) | $N.multiply($N) | $N.divide($N) | $N.mod($N) | F.abs($N) | F.negate($N)
    | F.floor($N) | F.ceil($N) | F.round($N, $k) | F.bround($N, $k) | $S.cast('double') | $N.cast('decimal(8,1)')`),
  B: list("$S.cast('boolean') | $S.equalTo($I) | $S.lt($N)"),
  D: list("$S.cast('date')"),
  T: list("$S.cast('timestamp')"),
}

export const columnsOf = (columns: Columns, sort: Sort): string[] =>
  columns.filter(([, type]) => TYPES[sort].test(type)).map(([name]) => name)

/** Source for a `Column` over these columns. With `risky` at 1, only its outermost step may fail. */
export function randomColumn(chance: Chance, columns: Columns, sort: Sort, depth: number, risky: number): string {
  if (depth === 0) {
    const names = columnsOf(columns, sort)
    return names.length > 0 && !chance.oneIn(8) ? `col('${chance.pick(names)}')` : chance.pick(CONSTANTS[sort])
  }
  if (sort === 'X') return randomColumn(chance, columns, chance.pick([...'IINNNSSBDTA']) as Sort, depth, risky)
  const template = chance.pick(risky > 0 && RISKY[sort] && chance.oneIn(2) ? RISKY[sort] : SAFE[sort])
  return template.replace(/\$([INSBDTAXk])/g, (_, part: Sort | 'k') =>
    part === 'k' ? String(chance.below(6) - 2) : randomColumn(chance, columns, part, chance.below(depth), risky - 1),
  )
}
