/** Every function, by name. The analyzer, the compiler, `F`, the editor and the docs all read this one table. */
import type { Entry, Family } from './core/entry'
import { AGGREGATE } from './families/aggregate'
import { ARITHMETIC } from './families/arithmetic'
import { ARRAY } from './families/array'
import { BITWISE } from './families/bitwise'
import { CONDITIONAL } from './families/conditional'
import { CSV } from './families/csv'
import { DATE_BUILDING } from './families/date-building'
import { DATE_FIELDS } from './families/date-fields'
import { DATE_MATH } from './families/date-math'
import { DATE_TEXT } from './families/date-text'
import { CAST_FUNCTIONS, ENCODING } from './families/encoding'
import { GENERATOR } from './families/generator'
import { APPROXIMATE_COUNT, HASH } from './families/hash'
import { JSON_FUNCTIONS } from './families/json'
import { LAMBDA } from './families/lambda'
import { MAP } from './families/map'
import { MATH } from './families/math'
import { MISCELLANEOUS } from './families/miscellaneous'
import { PATTERN_PREDICATES, PATTERNS } from './families/patterns'
import { PREDICATE } from './families/predicate'
import { RANDOM } from './families/random'
import { ROUNDING } from './families/rounding'
import { SEARCHING } from './families/searching'
import { STATISTICS } from './families/statistics'
import { STRING } from './families/string'
import { STRUCT } from './families/struct'
import { TIME_WINDOWS } from './families/time-windows'
import { URLS } from './families/url'
import { WINDOW } from './families/window'
import { WORDING } from './families/wording'

export const FAMILIES: Readonly<Record<string, Family>> = {
  Aggregate: { ...AGGREGATE, ...STATISTICS, ...APPROXIMATE_COUNT },
  Array: ARRAY,
  Bitwise: BITWISE,
  Conditional: CONDITIONAL,
  Conversion: CAST_FUNCTIONS,
  CSV,
  Datetime: { ...DATE_FIELDS, ...DATE_MATH, ...DATE_BUILDING, ...DATE_TEXT, ...TIME_WINDOWS },
  Generator: GENERATOR,
  Hash: HASH,
  JSON: JSON_FUNCTIONS,
  Lambda: LAMBDA,
  Map: MAP,
  Maths: { ...ARITHMETIC, ...MATH, ...ROUNDING, ...RANDOM },
  Miscellaneous: MISCELLANEOUS,
  Predicate: { ...PREDICATE, ...PATTERN_PREDICATES },
  String: { ...STRING, ...SEARCHING, ...PATTERNS, ...ENCODING, ...WORDING },
  Struct: STRUCT,
  URL: URLS,
  Window: WINDOW,
}

const ENTRIES = new Map(
  Object.values(FAMILIES)
    .flatMap((family) => Object.entries(family))
    .flatMap(([name, entry]) => [name, ...(entry.aliases ?? [])].map((one) => [one, entry] as const)),
)

export const entryOf = (name: string): Entry | undefined => ENTRIES.get(name)

/** Names that start with `$` are the analyzer's own. */
export const callableNames = (): string[] => [...ENTRIES.keys()].filter((name) => !name.startsWith('$'))

/** Spark's functions that are refused by name, and what they would need. */
export const REFUSED: Readonly<Record<string, RegExp>> = {
  sketches: /^(hll_|theta_|kll_|tuple_|bitmap_|approx_top_k|count_min_sketch$)/,
  'the VARIANT type': /variant|^(try_)?parse_json$/,
  'the TIME type': /^(current_time|(try_)?(to|make)_time|time_\w+)$/,
  collations: /^collat(e|ion|ions)$/,
  'XML and XPath': /xml$|^xpath/,
  'Avro and Protobuf': /_(avro|protobuf)$/,
  'geospatial types': /^st_/,
  'calls into the JVM': /^((try_)?reflect|java_method)$/,
  'session windows': /^session_window$/,
  "the names and blocks of a row's file": /^input_file_/,
}

export const refusedFeature = (name: string): string | undefined =>
  Object.keys(REFUSED).find((feature) => REFUSED[feature].test(name))
