import { execFileSync } from 'node:child_process'
import path from 'node:path'
import { expect, test } from 'vitest'
import { clientPython } from '../../python/environment'
import { ENUMS, MESSAGES } from './messages'
import { methodOf, RPCS } from './service'

const script = path.join(import.meta.dirname, 'testing', 'descriptors.py')
const spark = JSON.parse(execFileSync(await clientPython(), [script], { encoding: 'utf8' }))
const camelCase = (name) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase())

test("each declared field has the name, number, type and cardinality of PySpark's descriptors", () => {
  const { Empty: _, ...declared } = MESSAGES
  const isEmpty = (type) =>
    Object.keys(spark.messages[type] ?? { type }).every((name) => name === 'type_variation_reference')
  const theirs = Object.entries(declared).map(([message, fields]) => {
    const real = Object.entries(spark.messages[message]).flatMap(([snake, [number, type, ...rule]]) => {
      const [name, ours] = [camelCase(snake), fields[camelCase(snake)]?.[1]]
      if (!ours) return []
      if (ours === 'refused' || ours === 'ignored') return [[name, [number, ours]]]
      return [[name, [number, ours === 'Empty' && isEmpty(type) ? ours : type, ...rule]]]
    })
    return [message, Object.fromEntries(real)]
  })
  expect(declared).toEqual(Object.fromEntries(theirs))
})

test("each enum has PySpark's names and numbers", () => {
  for (const [name, values] of Object.entries(ENUMS))
    expect(Object.fromEntries(values.map((value, number) => [value, number])), name).toEqual(spark.enums[name])
})

test("each call has PySpark's path, messages and streams", () => {
  for (const [rpc, { request, response }] of Object.entries(RPCS)) {
    const { path, requestStream, responseStream } = methodOf(rpc)
    expect({ request, response, requestStream, responseStream }).toEqual(spark.calls[path])
  }
})
