import { formatDouble } from '../../plan/format-value'
import { jsonConverter } from '../../plan/json-convert'
import { jsonTyper, settleJsonType } from '../../plan/json-infer'
import { type Json, JsonNumber, JsonParser, JsonSyntaxError, jsonText } from '../../plan/json-parse'
import { jsonWriter } from '../../plan/json-write'
import { fail } from '../../plan/errors'
import { literal } from '../../plan/typed'
import * as T from '../../plan/types'
import type { Value } from '../../plan/value'
import { type Evaluate, type Family, macro, scalar, type TypedSite } from '../core/entry'
import { any, constant, rest, strict, string, text } from '../core/parameters'
import { generator, rowOf } from './generator'
import { badRecord, exampleOf, options, schema, schemaOf, spellingOf, withoutOptions } from './text-formats'

const MALFORMED = Symbol('malformed')

function parseWith(parser: JsonParser, source: string): Json | undefined | typeof MALFORMED {
  try {
    return parser.parse(source)
  } catch (error) {
    if (error instanceof JsonSyntaxError) return MALFORMED
    throw error
  }
}

const lenient = new JsonParser({ allowunquotedcontrolchars: 'true' })

/** Spark writes fractions again as doubles when it copies part of a document. */
function respelled(json: Json): Json {
  if (json instanceof JsonNumber) return json.isWhole ? json : new JsonNumber(formatDouble(Number(json.text)), false)
  if (Array.isArray(json)) return json.map(respelled)
  return json instanceof Map ? new Map([...json].map(([key, value]) => [key, respelled(value)])) : json
}

const asText = (json: Json | undefined): string | null =>
  json === undefined || json === null ? null : typeof json === 'string' ? json : jsonText(respelled(json))

const EVERY = Symbol('every')
type Step = string | number | typeof EVERY

function pathSteps(path: string): Step[] | undefined {
  const found = [...path.slice(1).matchAll(/\[(\d+)\]|(\[\*\])|\.([^.[]+)|\['([^']+)'\]/gy)]
  if (`$${found.map(([whole]) => whole).join('')}` !== path) return undefined
  return found.map(([, index, every, name, quoted]) => (index ? Number(index) : every ? EVERY : (name ?? quoted)))
}

/** Inside a `[*]`, the matches of another `[*]` stay an array even if there is only one. */
function follow(json: Json | undefined, [step, ...rest]: readonly Step[], inArray = false): Json | undefined {
  if (step === undefined || json === undefined) return json
  if (typeof step === 'string')
    return json instanceof Map ? follow(json.get(step) ?? undefined, rest, inArray) : undefined
  if (!Array.isArray(json)) return undefined
  if (step !== EVERY) return follow(json[step], rest, inArray || rest[0] === EVERY)
  const flattens = rest[0] === EVERY
  const matches = (flattens ? json.flat(Infinity as 1) : json).flatMap((element) => {
    const match = follow(element, flattens ? rest.slice(1) : rest, true)
    return match === undefined ? [] : [match]
  })
  if (matches.length === 0) return undefined
  if (matches.length > 1 || inArray || flattens) return matches
  // A string that a [*] found keeps its quotes.
  return typeof matches[0] === 'string' ? jsonText(matches[0]) : matches[0]
}

function fromJson(site: TypedSite): Evaluate {
  const { type } = site
  const spelling = spellingOf(site, 2)
  const parser = new JsonParser(spelling.options)
  let fits = true
  const convert = jsonConverter(type, spelling, () => (fits = false))
  return (source: string) => {
    const json = parseWith(parser, source)
    if (json === undefined) return null
    fits = json !== MALFORMED && json !== null
    const standsAlone = json instanceof Map && type.kind === 'array' && type.element.kind === 'struct'
    const value = json === MALFORMED ? null : convert(standsAlone ? [json] : json)
    return fits ? value : badRecord(source, value, type, spelling)
  }
}

function ofDocument(read: (json: Json) => Value): (source: string) => Value {
  return (source) => {
    const json = parseWith(lenient, source)
    return json === undefined || json === MALFORMED ? null : read(json)
  }
}

export const JSON_FUNCTIONS: Family = {
  from_json: scalar({
    doc: 'The struct, array or map that JSON text holds, by a schema. It takes the options of the JSON reader.',
    args: { json: string, schema, options },
    label: withoutOptions,
    returns(site) {
      const type = schemaOf(site)
      if (type.kind === 'map' && type.key.kind !== 'string')
        site.mismatch('INVALID_JSON_MAP_KEY_TYPE', "a map's keys must be strings.")
      return T.isNested(type)
        ? type
        : site.mismatch('INVALID_JSON_SCHEMA', 'the schema must be a struct, an array or a map.')
    },
    nullable: true,
    prepare: fromJson,
  }),
  to_json: scalar({
    doc: 'A struct, array or map as JSON text. It takes the options of the JSON writer.',
    args: { value: any, options },
    label: withoutOptions,
    returns: (site) =>
      spellingOf(site, 1) && T.isNested(site.types[0])
        ? T.STRING
        : site.mismatch('INVALID_JSON_SCHEMA', 'it takes a struct, an array or a map.'),
    nullable: true,
    prepare: (site) => jsonWriter(site.types[0], spellingOf(site, 1)),
  }),
  schema_of_json: macro({
    doc: 'The schema of an example of JSON text, as DDL.',
    args: { json: constant(strict(string)), options },
    label: withoutOptions,
    expand(_, site) {
      const spelling = spellingOf(site, 1)
      const json = parseWith(new JsonParser(spelling.options), exampleOf(site))
      if (json === MALFORMED) fail('MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION', 'The example is not JSON.')
      const type = jsonTyper(spelling)(json ?? null)
      const blank =
        type.kind === 'struct' ? T.structOf([]) : type.kind === 'array' ? T.arrayOf(T.structOf([])) : T.STRING
      return literal(T.STRING, T.typeSql(settleJsonType(type, spelling.options.dropfieldifallnull === 'true') ?? blank))
    },
  }),
  get_json_object: scalar({
    doc: "The part of JSON text at a path such as '$.items[0].name'.",
    args: { json: string, path: text },
    returns: T.STRING,
    nullable: true,
    js(source: string, path: string) {
      const steps = pathSteps(path)
      const spell = (found: Json | undefined): Value => (found === null ? 'null' : asText(found))
      return steps ? ofDocument((json) => spell(follow(json, steps)))(source) : null
    },
  }),
  json_array_length: scalar({
    doc: 'The number of elements in a JSON array, or NULL for other text.',
    args: { json: strict(string) },
    returns: T.INT,
    nullable: true,
    js: ofDocument((json) => (Array.isArray(json) ? json.length : null)),
  }),
  json_object_keys: scalar({
    doc: 'The keys of a JSON object, or NULL for other text.',
    args: { json: strict(string) },
    returns: T.arrayOf(T.STRING),
    nullable: true,
    js: ofDocument((json) => (json instanceof Map ? [...json.keys()] : null)),
  }),
  $json_field: scalar({
    doc: 'A field of a JSON object, as text.',
    args: { json: string, key: string },
    returns: T.STRING,
    nullable: true,
    js: (source: string, key: string) =>
      ofDocument((json) => (json instanceof Map ? asText(json.get(key)) : null))(source),
  }),
  json_tuple: generator(
    {
      doc: 'A row with these fields of a JSON object, as text.',
      args: { json: any, fields: rest({ ...any, plain: true }, 1) },
    },
    false,
    (site) => {
      const [json, ...keys] = site.args
      if (site.types.some(({ kind }) => kind !== 'string'))
        site.mismatch('NON_STRING_TYPE', 'all the arguments must be strings.')
      return site.call(
        'array',
        rowOf(
          site,
          keys.map((key, i) => [`c${i}`, site.call('$json_field', json, key)]),
        ),
      )
    },
  ),
}
