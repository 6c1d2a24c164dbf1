// Runs the code of each request in plain Node. A request with no code asks for the variable `answer`.
import fs from 'node:fs'
import { createInterface } from 'node:readline'
import { runInThisContext } from 'node:vm'

globalThis.fs = fs
for await (const line of createInterface(process.stdin)) {
  const { code } = JSON.parse(line)
  let reply = {}
  try {
    if (code === undefined) reply = { value: globalThis.answer }
    else runInThisContext(code)
  } catch (error) {
    reply = { error: String(error) }
  }
  console.log('reply', JSON.stringify(reply))
}
