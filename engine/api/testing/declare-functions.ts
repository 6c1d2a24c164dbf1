import { format, resolveConfig } from 'prettier'
import { sqlFunctionDocs } from '../../functions'
import type { Parameter } from '../../functions/core/parameters'
import { entryOf } from '../../functions/table'

function typeOf({ lambda, plain, describe }: Parameter, key: string): string {
  if (lambda) return '(...values: Column[]) => ColumnOrValue'
  if (key === 'schema') return 'Column | string | StructType'
  if (key === 'options') return 'Column | Readonly<Record<string, string | number | boolean>>'
  return plain || describe === 'any type' || !/STRING|array|map|struct/.test(describe)
    ? 'ColumnOrValue'
    : 'ColumnOrName'
}

function declare(key: string, parameter: Parameter): string {
  const name = key === 'default' ? 'otherwise' : key
  if (parameter.rest !== undefined) return `...${name}: (ColumnOrValue | Column[])[]`
  return `${name}${parameter.optional ? '?' : ''}: ${typeOf(parameter, key)}`
}

export async function formatted(text: string, file: string): Promise<string> {
  return format(text, { ...(await resolveConfig(file)), filepath: file })
}

/** The text of `function-types.ts`. */
export function declareFunctions(): Promise<string> {
  const members = sqlFunctionDocs().map(({ name, doc }) => {
    const parameters = Object.entries(entryOf(name)!.args).map(([key, parameter]) => declare(key, parameter))
    return `/** ${doc} */\n${name}(${parameters.join(', ')}): Column`
  })
  const text = `// Made from the function table by \`npx vitest run generated -u\`.
    import type { Column, ColumnOrName, ColumnOrValue } from './column'
    ${members.join().includes('StructType') ? "import type { StructType } from './struct-type'" : ''}

    export interface TableFunctions {\n${members.join('\n')}\n}`
  return formatted(text, 'engine/api/function-types.ts')
}
