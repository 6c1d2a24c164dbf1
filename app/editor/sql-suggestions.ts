import type { Inventory } from '../../notebook/kernel-messages'

type Tables = Inventory['tables']

export interface SqlFunction {
  name: string
  signature: string
  doc: string
}

export interface SqlSuggestion {
  kind: 'column' | 'table' | 'keyword' | 'function'
  name: string
  insert: string
  detail?: string
  doc?: string
}

const KEYWORDS = `select, from, where, group by, order by, having, limit, offset, distinct, join, left join, right join,
  full join, cross join, inner join, on, using, as, and, or, not, in, is null, is not null, like, between, exists, case,
  when, then, else, end, with, union, union all, intersect, except, over, partition by, asc, desc, interval, values,
  lateral view, pivot, create or replace temp view, create table, insert into, drop, describe, explain, show tables,
  cache table, true, false, null`.split(/,\s+/)

export function quotedName(name: string): string {
  return /^[a-z_]\w*$/i.test(name) ? name : `\`${name.replaceAll('`', '``')}\``
}

/** What may be typed at `offset`, the most likely first. */
export function sqlSuggestions(sql: string, offset: number, tables: Tables, functions: SqlFunction[]): SqlSuggestion[] {
  // Blanking strings and comments keeps their words and semicolons from counting.
  const code = sql.replace(/'(?:\\.|[^'\\])*'?|"(?:\\.|[^"\\])*"?|--.*|\/\*[^]*?\*\//g, (found) =>
    '#'.repeat(found.length),
  )
  if (code[offset - 1] === '#') return []
  const before = code.slice(0, offset).split(';').at(-1) ?? ''
  const statement = before + code.slice(offset).split(';')[0]
  const lead = before.replace(/\w*$/, '')

  const tableNames = tables.map(({ name, columns }): SqlSuggestion => {
    const doc = columns.map((column) => `- ${quotedName(column.name)}: \`${column.type}\``).join('\n')
    return { kind: 'table', name, insert: name.split('.').map(quotedName).join('.'), detail: 'table', doc }
  })
  if (/\b(from|join|table|into|describe)\s+$/i.test(lead)) return tableNames

  const named = namedTables(statement, tables)
  const qualifier = /(\w+)`?\.$/.exec(lead)?.[1].toLowerCase()
  if (qualifier) return columnsOf(named.filter(({ names }) => names.includes(qualifier)).map(({ table }) => table))

  const shouts = /\b(SELECT|FROM|WITH)\b/.test(statement)
  return [
    ...columnsOf(named.length > 0 ? named.map(({ table }) => table) : tables),
    ...KEYWORDS.map((word) => (shouts ? word.toUpperCase() : word)).map((name): SqlSuggestion => ({
      kind: 'keyword',
      name,
      insert: name,
    })),
    ...functions.map(({ name, signature, doc }): SqlSuggestion => ({
      kind: 'function',
      name,
      insert: name,
      detail: signature,
      doc,
    })),
    ...tableNames,
  ]
}

/** The known columns, when `line` ends inside a string that is an argument, as in `df.select('ag`. */
export function columnNamesInString(line: string, tables: Tables): string[] {
  if (!/[(,]\s*['"]\w*$/.test(line)) return []
  return [...new Set(tables.flatMap(({ columns }) => columns.map(({ name }) => name)))]
}

/** The known tables that a statement reads, each with the names that it goes by there. */
function namedTables(statement: string, tables: Tables): { table: Tables[number]; names: string[] }[] {
  const mentions = [
    ...statement.toLowerCase().matchAll(/(?:\bfrom\s|\bjoin\s|,)\s*`?([\w.]+)`?(?=(?:\s+(?:as\s+)?(\w+))?)/g),
  ]
  return tables.flatMap((table) => {
    const names = mentions.filter(([, name]) => name === table.name.toLowerCase()).flatMap((match) => match.slice(1))
    return names.length > 0 ? [{ table, names }] : []
  })
}

function columnsOf(tables: Tables): SqlSuggestion[] {
  return tables.flatMap((table) =>
    table.columns.map(({ name, type }) => ({
      kind: 'column',
      name,
      insert: quotedName(name),
      detail: `${type} · ${table.name}`,
    })),
  )
}
