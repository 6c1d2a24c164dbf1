import { fail } from '../plan/errors'
import { INSPECT } from '../plan/public-values'
import { schemaTree, typeFromJson, typeToJson } from '../plan/schema-json'
import { type DataType, type Field, quoteIfNeeded, structOf, typeName, typeSql } from '../plan/types'

export interface StructField {
  readonly name: string
  /** The type as it is written in DDL: `'int'`, `'array<string>'`. */
  readonly dataType: string
  readonly nullable: boolean
}

type Written = Omit<Field, 'type'> & { readonly type: DataType | string }

let parseType: (ddl: string) => DataType = () =>
  fail('NO_ACTIVE_SESSION', 'A type in text needs a SparkSession to read it.')

/** @internal The engine reads DDL, and a schema is made with no session at hand. */
export function readTypesWith(parse: typeof parseType): void {
  parseType = parse
}

/** A schema: `new StructType().add('name', 'string').add('age', 'int')`. */
export class StructType {
  #fields: readonly Written[]

  constructor(fields: readonly { name: string; dataType: string | StructType; nullable?: boolean }[] = []) {
    this.#fields = fields.map(({ name, dataType, nullable = true }) => ({
      name,
      type: typeof dataType === 'string' ? dataType : structOf(dataType.resolved),
      nullable,
    }))
  }

  /** @internal */
  static of(fields: readonly Written[]): StructType {
    const schema = new StructType()
    schema.#fields = fields
    return schema
  }

  /** The schema that text such as `'name string, age int'` describes. */
  static fromDDL(ddl: string): StructType {
    return StructType.#ofStruct(parseType(ddl))
  }

  /** The schema that `json()` wrote. */
  static fromJson(json: string): StructType {
    return StructType.#ofStruct(typeFromJson(JSON.parse(json)))
  }

  static #ofStruct(type: DataType): StructType {
    return type.kind === 'struct'
      ? StructType.of(type.fields)
      : fail('INVALID_SCHEMA.NON_STRUCT_TYPE', `${typeSql(type)} has no fields.`)
  }

  /** @internal */
  get resolved(): readonly Field[] {
    this.#fields = this.#fields.map((field) =>
      typeof field.type === 'string' ? { ...field, type: parseType(field.type) } : field,
    )
    return this.#fields as readonly Field[]
  }

  get fields(): StructField[] {
    return this.resolved.map(({ name, type, nullable }) => ({ name, dataType: typeName(type), nullable }))
  }

  get fieldNames(): string[] {
    return this.#fields.map(({ name }) => name)
  }

  get length(): number {
    return this.#fields.length
  }

  /** The schema as `printSchema` draws it. */
  get treeString(): string {
    return schemaTree(this.resolved)
  }

  /** As in `struct<name:string,age:int>`. */
  get simpleString(): string {
    return typeName(structOf(this.resolved))
  }

  /** A new schema with one more field. */
  add(name: string, dataType: string | StructType, nullable = true): StructType {
    return StructType.of([...this.#fields, ...new StructType([{ name, dataType, nullable }]).#fields])
  }

  /** Spark's JSON for the schema. */
  json(): string {
    return JSON.stringify(typeToJson(structOf(this.resolved)))
  }

  /** As in `name STRING,age INT`. */
  toDDL(): string {
    return this.resolved
      .map(({ name, type, nullable }) => `${quoteIfNeeded(name)} ${typeSql(type)}${nullable ? '' : ' NOT NULL'}`)
      .join(',')
  }

  toString(): string {
    return this.simpleString
  }

  /** @internal */
  [INSPECT](): string {
    return this.treeString.trimEnd()
  }
}
