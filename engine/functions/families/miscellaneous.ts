import { type CipherGCM, createCipheriv, createDecipheriv, type DecipherGCM, randomBytes } from 'node:crypto'
import { userInfo } from 'node:os'
import { fail } from '../../plan/errors'
import { sql } from '../../plan/sql-text'
import { literal, type PartitionValue } from '../../plan/typed'
import * as T from '../../plan/types'
import { nameOf } from '../core/names'
import { type BindSite, type Entry, type Family, macro, scalar, upperCaseLabel } from '../core/entry'
import { any, binary, boolean, optional, plain, text } from '../core/parameters'
import { attempted } from './arithmetic'
import { NULL } from './conditional'

function fact(doc: string, value: (site: BindSite) => string, aliases?: readonly string[]): Entry {
  return macro({ doc, aliases, args: {}, expand: (_, site) => literal(T.STRING, value(site)) })
}

function ofPartition(name: PartitionValue['name'], type: T.DataType, doc: string): Entry {
  return macro({ doc, args: {}, expand: () => ({ kind: 'partitionValue', name, seed: 0n, type, nullable: false }) })
}

const IV_LENGTHS = new Map([
  ['gcm', 12],
  ['cbc', 16],
  ['ecb', 0],
])
const TAG_LENGTH = 16

/** The cipher's name, and the length of its initialization vector. */
function cipherOf(key: Uint8Array, written: string, padding: string, associated: Uint8Array): [string, number] {
  const mode = written.toLowerCase()
  if (![16, 24, 32].includes(key.length))
    fail('INVALID_PARAMETER_VALUE.AES_KEY_LENGTH', `A key has 16, 24 or 32 bytes, not ${key.length}.`)
  if (!IV_LENGTHS.has(mode) || !['default', mode === 'gcm' ? 'none' : 'pkcs'].includes(padding.toLowerCase())) {
    fail('UNSUPPORTED_FEATURE.AES_MODE', `There is no AES mode ${written} with the padding ${padding}.`)
  }
  if (associated.length > 0 && mode !== 'gcm')
    fail('UNSUPPORTED_FEATURE.AES_MODE_AAD', 'Only GCM takes associated data.')
  return [`aes-${key.length * 8}-${mode}`, IV_LENGTHS.get(mode)!]
}

function encrypt(
  input: Uint8Array,
  key: Uint8Array,
  mode: string,
  padding: string,
  given: Uint8Array,
  associated: Uint8Array,
): Uint8Array {
  const [name, length] = cipherOf(key, mode, padding, associated)
  if (given.length > 0 && given.length !== length)
    fail('INVALID_PARAMETER_VALUE.AES_IV_LENGTH', `${mode} takes an initialization vector of ${length} bytes.`)
  const vector = given.length > 0 ? given : randomBytes(length)
  const cipher = createCipheriv(name, key, vector) as CipherGCM
  if (associated.length > 0) cipher.setAAD(associated)
  return new Uint8Array(
    Buffer.concat([
      vector,
      cipher.update(input),
      cipher.final(),
      ...(name.endsWith('gcm') ? [cipher.getAuthTag()] : []),
    ]),
  )
}

function decrypt(
  input: Uint8Array,
  key: Uint8Array,
  mode: string,
  padding: string,
  associated: Uint8Array,
): Uint8Array {
  const [name, length] = cipherOf(key, mode, padding, associated)
  try {
    const cipher = createDecipheriv(name, key, input.subarray(0, length)) as DecipherGCM
    const end = input.length - (name.endsWith('gcm') ? TAG_LENGTH : 0)
    if (end < input.length) cipher.setAuthTag(input.subarray(end)).setAAD(associated)
    return new Uint8Array(Buffer.concat([cipher.update(input.subarray(length, end)), cipher.final()]))
  } catch {
    return fail('INVALID_PARAMETER_VALUE.AES_CRYPTO_ERROR', 'The bytes cannot be decrypted with this key and mode.')
  }
}

const aes = { input: binary, key: binary, mode: optional(text, 'GCM'), padding: optional(text, 'DEFAULT') }
const noBytes = optional(plain(binary), '')

export const MISCELLANEOUS: Family = {
  typeof: macro({
    doc: "The value's type, as DDL.",
    args: { value: any },
    expand: ([value]) => literal(T.STRING, T.typeName(value.type)),
  }),
  version: fact('The version of Spark whose answers Gondola gives.', () => '4.0.0 gondola'),
  current_catalog: fact('The name of the catalog.', () => 'spark_catalog'),
  current_database: {
    ...fact('The database in which a table with no prefix is looked for.', ({ environment }) => environment.database, [
      'current_schema',
    ]),
    label: 'current_schema',
  },
  current_user: fact('The user that the kernel runs as.', () => process.env.USER ?? userInfo().username, [
    'user',
    'session_user',
  ]),
  spark_partition_id: {
    ...ofPartition('spark_partition_id', T.INT, "The number of the row's partition."),
    label: upperCaseLabel,
  },
  monotonically_increasing_id: ofPartition(
    'monotonically_increasing_id',
    T.BIGINT,
    'A number for each row that rises, with gaps between partitions.',
  ),
  uuid: scalar({
    doc: 'A random UUID.',
    args: {},
    returns: T.STRING,
    volatile: true,
    sql: () => sql`CAST(uuid() AS VARCHAR)`,
  }),
  raise_error: scalar({
    doc: 'Fails with this message.',
    args: { message: text },
    returns: T.VOID,
    nullable: true,
    takesNull: true,
    js: (message: string | null) => fail('USER_RAISED_EXCEPTION', String(message)),
  }),
  assert_true: macro({
    doc: 'NULL if the condition is true. Otherwise it fails.',
    args: { condition: boolean, message: optional(text) },
    label: ([condition, message = `'${condition}' is not true!`]) => `assert_true(${condition}, ${message})`,
    expand: ([condition, message = literal(T.STRING, `'${nameOf(condition)}' is not true!`)], { call }) =>
      call('when', condition, NULL, call('raise_error', message)),
  }),
  aes_encrypt: scalar({
    doc: 'The bytes encrypted with AES, in the mode GCM, CBC or ECB.',
    args: { ...aes, iv: noBytes, aad: noBytes },
    returns: T.BINARY,
    // Each row gets its own initialization vector.
    volatile: true,
    js: encrypt,
  }),
  aes_decrypt: scalar({
    doc: 'The bytes that `aes_encrypt` was given.',
    args: { ...aes, aad: noBytes },
    returns: T.BINARY,
    js: decrypt,
  }),
  try_aes_decrypt: scalar({
    doc: 'Like `aes_decrypt`, but NULL where that fails.',
    args: { ...aes, aad: noBytes },
    returns: T.BINARY,
    nullable: true,
    prepare: attempted(() => decrypt),
  }),
}
