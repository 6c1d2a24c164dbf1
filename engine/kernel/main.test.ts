import { spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { afterAll, describe, expect, test, vi } from 'vitest'

const MAIN = fileURLToPath(new URL('../../dist/kernel/main.js', import.meta.url))
const PATIENT = { timeout: 30_000, interval: 10 }
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'gondola-test-'))
const children = []
afterAll(async () => {
  await Promise.all(children.filter((child) => child.kill('SIGKILL')).map((child) => once(child, 'exit')))
  fs.rmSync(folder, { recursive: true, force: true })
})

function startKernel() {
  const env = { ...process.env, TMPDIR: folder, TEMP: folder }
  const child = spawn(process.execPath, ['--no-force-async-hooks-checks', MAIN], {
    cwd: folder,
    env,
    stdio: ['ignore', 'inherit', 'inherit', 'overlapped'],
  })
  children.push(child)
  const pipe = child.stdio[3]
  const received = []
  createInterface({ input: pipe })
    .on('line', (line) => received.push(JSON.parse(line)))
    .on('error', () => {})
  const send = (message) => pipe.write(`${JSON.stringify(message)}\n`)
  let runs = 0
  function start(code, language = 'ts') {
    const runId = `run-${++runs}`
    send({ type: 'run', runId, paragraphId: runId, language, code, properties: {}, params: {}, noteParams: {} })
    const own = (type) => received.filter((message) => message.runId === runId && message.type === type)
    const text = () =>
      own('text')
        .map((message) => message.text)
        .join('')
    const ended = async () => {
      const { status } = await vi.waitUntil(() => own('done')[0], PATIENT)
      return { status, text: text(), error: own('output').find(({ output }) => output.kind === 'error')?.output }
    }
    return { text, ended, cancel: () => (send({ type: 'cancel', runId }), ended()) }
  }
  const scratch = () => fs.readdirSync(folder).filter((name) => name.startsWith(`gondola-scratch-${child.pid}-`))
  return { child, pipe, start, scratch, run: (code, language) => start(code, language).ended() }
}

describe('a kernel', () => {
  const { start, run } = startKernel()

  test('runs TypeScript, and shows the last value', async () => {
    await run(
      'enum Size { Small = 2 }\nexport const twice = <T,>(x: T): T[] => [x, x]\nfunction process(n: number) { return n + 1 }',
    )
    expect(
      (await run('const { a } = await Promise.resolve({ a: 1n })\n;({ a, b: twice(process(Size.Small)) })')).text,
    ).toBe('{ a: 1n, b: [ 3, 3 ] }\n')
  })

  test('imports packages from the working folder, in tasks too', async () => {
    fs.mkdirSync(path.join(folder, 'node_modules/shout'), { recursive: true })
    fs.writeFileSync(
      path.join(folder, 'node_modules/shout/index.js'),
      'module.exports = Object.assign({}, { loud: (s) => s + "!" })',
    )
    const { text } = await run(
      "import { loud } from 'shout'\nimport * as os from 'node:os'\nsc.parallelize(['a']).map((s) => loud(s) + typeof os.EOL).first()",
    )
    expect(text).toBe('a!string\n')
    expect((await run("\nimport x from 'absent'")).error).toMatchObject({
      message: expect.stringContaining("'absent'"),
      line: 2,
    })
  })

  test('shares a top-level variable between the functions of a task', async () => {
    await run('let calls = 0\nconst bump = () => { calls++ }')
    expect((await run('[sc.range(0, 3, 1, 1).map(() => (bump(), calls)).collect().join(), calls]')).text).toBe(
      "[ '1,2,3', 0 ]\n",
    )
  })

  test('places an error in the paragraph that is running, and shows only its frames', async () => {
    await run('\n\nfunction check(n: number) { throw new TypeError(`bad ${n}`) }')
    expect((await run('sc.range(0, 1, 1, 1)\n  .map((n) => check(n))\n  .count()')).error).toMatchObject({
      message: 'TypeError: bad 0',
      line: 2,
      stack: 'at check (line 3 of another paragraph)\nat line 2\nat line 3',
    })
    expect((await run('const ok = 1\nconst = 2')).error).toMatchObject({
      line: 2,
      message: expect.stringContaining('SyntaxError'),
    })
    expect((await run('select 1;\n\n  select nope', 'sql')).error).toMatchObject({ line: 3, column: 10 })
    expect((await run('throw "plain"')).error.message).toBe('plain')
  })

  test('names a part of the API that a closure uses', async () => {
    expect((await run("spark.range(1).filter(() => F.col('id')).count()")).error.message).toContain(
      'A closure uses `F`',
    )
  })

  test('outlives an error in a timer', async () => {
    const code =
      'setTimeout(() => { throw new Error("late") }); Promise.reject(1); await new Promise((done) => setTimeout(done, 20)); "alive"'
    expect(await run(code)).toMatchObject({ status: 'FINISHED', text: 'alive\n' })
  })

  test('outlives the collection of a paragraph that can never end', async () => {
    const collect =
      "import v8 from 'node:v8'; import vm from 'node:vm'; v8.setFlagsFromString('--expose-gc'); const gc = vm.runInNewContext('gc')"
    const running = start(
      `${collect}; setTimeout(() => (gc(), setTimeout(() => console.log('collected'), 20))); await new Promise(() => {})`,
    )
    await vi.waitUntil(running.text, PATIENT)
    expect((await running.cancel()).status).toBe('ABORT')
    expect((await run('gc(); await new Promise((done) => setTimeout(done, 20)); 1')).text).toBe('1\n')
  })

  test.each([
    ['an endless loop', 'started(); while (true) {}'],
    ['a loop after an await', 'await null; started(); while (true) {}'],
    ['a loop in a timer', 'await new Promise(() => setTimeout(() => { started(); while (true) {} }))'],
    ['a sleep', 'started(); sleep(1e7)'],
    ['a promise that never settles', 'started(); await new Promise(() => {})'],
    ['a loop that awaits', 'started(); while (true) { await new Promise((done) => setTimeout(done, 1)); kept++ }'],
    ['endless printing', 'while (true) console.log("x".repeat(1000))'],
    ['a long query', 'started(); spark.range(1e13).selectExpr("sum(id % 7)").collect()'],
    ['an endless task', 'started(); sc.range(0, 2).foreach(() => { while (true) {} })'],
    ['a loop that swallows errors', 'started(); while (true) try { sc.range(0, 1e13).count() } catch {}'],
    ['a job whose error is swallowed', 'started(); try { sc.range(0, 2).foreach(() => { while (true) {} }) } catch {}'],
  ])('stops %s on cancel, and keeps its variables', async (_, code) => {
    const running = start(`let kept = 1; const started = () => console.log('started'); ${code}`)
    await vi.waitUntil(running.text, PATIENT)
    expect(await running.cancel()).toMatchObject({ status: 'ABORT', error: undefined })
    const after =
      'const before = kept; await new Promise((done) => setTimeout(done, 20)); [kept === before, sc.range(0, 3).count(), spark.range(3).count()]'
    expect((await run(after)).text).toBe('[ true, 3, 3 ]\n')
  })

  test('stops a loop that an earlier paragraph left in a timer, when the paragraph behind it is cancelled', async () => {
    const earlier = start("let kept = 2; setTimeout(() => { console.log('looping'); while (true) {} }, 50); undefined")
    await earlier.ended()
    await vi.waitUntil(earlier.text, PATIENT)
    expect((await start('await new Promise(() => {})').cancel()).status).toBe('ABORT')
    expect((await run('kept')).text).toBe('2\n')
  })
})

test('a kernel ends with its server, even in an endless loop, and removes its temporary files', async () => {
  const { child, pipe, start, scratch } = startKernel()
  await vi.waitUntil(start('console.log("started"); while (true) {}').text, PATIENT)
  expect(scratch()).toHaveLength(1)
  pipe.destroy()
  await once(child, 'exit')
  expect(scratch()).toEqual([])
})

test('an overwrite that is cancelled, and one that is killed, leave the old data whole', async () => {
  const hidden = () => fs.readdirSync(folder).filter((name) => name.startsWith('.saved.'))
  const endless = "spark.range(1e12).write.mode('overwrite').parquet('saved')"
  const kernel = startKernel()
  await kernel.run("spark.range(5).write.parquet('saved')")
  const cancelled = kernel.start(endless)
  await vi.waitUntil(() => hidden().length > 0, PATIENT)
  await cancelled.cancel()
  await vi.waitUntil(() => hidden().length === 0, PATIENT)

  kernel.start(endless)
  await vi.waitUntil(() => hidden().length > 0, PATIENT)
  kernel.child.kill('SIGKILL')
  await once(kernel.child, 'exit')
  const again =
    "const old = spark.read.parquet('saved'); const count = old.count(); old.write.mode('overwrite').parquet('saved'); count"
  expect([(await startKernel().run(again)).text, hidden()]).toEqual(['5\n', []])
})

test('the temporary files of a crashed kernel go when the next one starts', async () => {
  const crashed = startKernel()
  await crashed.run('1')
  crashed.child.kill('SIGKILL')
  await once(crashed.child, 'exit')
  expect(crashed.scratch()).toHaveLength(1)
  startKernel()
  await vi.waitUntil(() => crashed.scratch().length === 0, PATIENT)
})
