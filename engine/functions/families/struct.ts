import { fail } from '../../plan/errors'
import { fieldSql, sql, structSql } from '../../plan/sql-text'
import { literal, type Typed } from '../../plan/typed'
import * as T from '../../plan/types'
import type { Value } from '../../plan/value'
import { type BindSite, type Family, literalAt, macro, scalar, type Site } from '../core/entry'
import { any, array, constant, elementOf, int, rest, string, struct } from '../core/parameters'

const odd = <E>(items: readonly E[]): E[] => items.filter((_, i) => i % 2 === 1)
const fieldAt = (type: T.DataType, site: Site): T.Field => (type as T.StructOf).fields[literalAt<number>(site, 1)!]

type Member = readonly [name: string, value: Typed]

/** The struct with other fields. It stays NULL where it is NULL. */
function rebuilt(site: BindSite, change: (members: Member[], isNamed: (member: Member) => boolean) => Member[]): Typed {
  const { call, args } = site
  const own = (args[0].type as T.StructOf).fields.map(({ name }, i): Member => [
    name,
    call('$field', args[0], literal(T.INT, i)),
  ])
  const members = change(own, ([name]) => name.toLowerCase() === literalAt<string>(site, 1)?.toLowerCase())
  if (members.length === 0) site.mismatch('CANNOT_DROP_ALL_FIELDS', 'a struct must keep at least one field.')
  const result = call('named_struct', ...members.flatMap(([name, value]) => [literal(T.STRING, name), value]))
  return args[0].nullable ? call('when', call('isnotnull', args[0]), result) : result
}

export const STRUCT: Family = {
  struct: macro({
    doc: 'A struct of the values, whose fields are named after them.',
    args: { values: rest(any) },
    expand: (values, { call }) =>
      call('named_struct', ...values.flatMap((value, i) => [literal(T.STRING, `col${i + 1}`), value])),
  }),
  named_struct: scalar({
    doc: 'A struct of names and values, in turn.',
    args: { namesAndValues: rest(any) },
    returns(site) {
      if (site.args.length % 2 === 1)
        fail('WRONG_NUM_ARGS.WITHOUT_SUGGESTION', '`named_struct` takes names and values in pairs.')
      const fields = odd(site.args).map(({ type, nullable }, i) => {
        const name = site.args[2 * i]
        const text = name.type.kind === 'string' && name.kind !== 'attribute' ? site.environment.evaluate(name) : null
        return T.field(
          (text as string) ??
            site.mismatch('CREATE_NAMED_STRUCT_WITHOUT_FOLDABLE_STRING', 'a name must be a constant string.'),
          type,
          nullable,
        )
      })
      return T.structOf(fields)
    },
    nullable: false,
    sql: (args) => structSql(odd(args)),
    takesNull: true,
    js: (...values: Value[]) => odd(values),
  }),
  with_field: macro({
    doc: 'The struct with a field added or replaced.',
    args: { struct, name: constant(string), value: any },
    expand: ([, , value], site) =>
      rebuilt(site, (members, isNamed) => {
        const added: Member = [literalAt<string>(site, 1)!, value]
        return members.some(isNamed) ? members.map((member) => (isNamed(member) ? added : member)) : [...members, added]
      }),
  }),
  drop_field: macro({
    doc: 'The struct without a field.',
    args: { struct, name: constant(string) },
    expand: (_, site) => rebuilt(site, (members, isNamed) => members.filter((member) => !isNamed(member))),
  }),
  $field: scalar({
    doc: 'The field at a place.',
    args: { struct, place: int },
    returns: (site) => fieldAt(site.types[0], site).type,
    nullable: (site) => site.args[0].nullable || fieldAt(site.types[0], site).nullable,
    sql: ([value], site) => fieldSql(value, literalAt<number>(site, 1)!),
    js: (fields: Value[], place: number) => fields[place],
  }),
  $field_of_each: scalar({
    doc: 'The field at a place, of each struct in an array.',
    args: { array, place: int },
    returns: (site) => T.arrayOf(fieldAt(elementOf(site.types[0]), site).type),
    sql: ([values], site) =>
      sql`list_transform(${values}, ${site.lambda((value) => fieldSql(value, literalAt<number>(site, 1)!))})`,
  }),
}
