import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { isAlive } from '../../../server/testing/command-line'
import { textOf, until } from '../../../server/testing/test-client'
import { TestServer } from '../../../server/testing/test-server'
import { clientPython } from '../../python/environment'

const SPARK = process.env.GONDOLA_TEST_SPARK

let server, note

async function add(text) {
  const index = note.note.paragraphs.length
  await server.admin.ask('paragraph:add', { ...note.ref, index, text })
  return index
}
const run = async (text) => note.run(await add(text))
const python = (code) => run(`%pyspark\n${code}`)
const printed = async (code) => textOf(await python(code))
const last = () => note.at(note.note.paragraphs.length - 1)
const errorOf = async (code) => (await python(code)).outputs.at(-1)

async function cancelOnce(code, isUnderWay = ({ outputs }) => outputs.length > 0) {
  const index = await add(`%pyspark\n${code}`)
  await server.admin.ask('paragraph:run', note.at(index))
  await until(() => isUnderWay(note.note.paragraphs[index]))
  await server.admin.ask('paragraph:cancel', note.at(index))
  expect((await note.settled())[index].status).toBe('ABORT')
  return index
}

beforeAll(async () => {
  await clientPython()
  server = await TestServer.start()
  if (SPARK) await server.admin.ask('cluster:save', { name: 'Spark', url: SPARK })
})
afterAll(() => server.stop())

describe.each(['local', ...(SPARK ? ['Spark'] : [])])('with the engine %s', (engine) => {
  beforeAll(async () => {
    note = await server.admin.createNote()
    await server.admin.ask('engine:set', { ...note.ref, engine })
  })
  afterAll(() => server.admin.ask('note:delete', note.ref))

  test('Python, TypeScript and SQL share views, settings and the cache', async () => {
    await run(
      "spark.range(4).createOrReplaceTempView('four'); spark.conf.set('spark.sql.session.timeZone', 'Asia/Tokyo')",
    )
    const code = `spark.table("four").where("id > 1").createOrReplaceTempView("two")
spark.catalog.cacheTable("two")
spark.conf.get("spark.sql.session.timeZone")`
    expect(await printed(code)).toBe("'Asia/Tokyo'\n")
    expect(textOf(await run('%sql select sum(id) n from two'))).toBe('n\n5\n')
    expect(textOf(await run("spark.catalog.isCached('two')"))).toBe('true\n')
  })

  test("the builder gives the note's session, and stopping it breaks nothing", async () => {
    const code = `from pyspark import SparkConf, SparkContext
from pyspark.sql import SparkSession
built = SparkSession.builder.master("local[*]").appName("x").config("spark.sql.shuffle.partitions", 3).getOrCreate()
built.sparkContext.setLogLevel("WARN")
built.stop()
built is spark, spark.conf.get("spark.sql.shuffle.partitions"), spark.range(2).count()`
    expect(await printed(code)).toBe("(True, '3', 2)\n")
  })

  test('z.show gives a table whose pages and charts cover all rows, with its jobs', async () => {
    const { outputs, jobs } = await python('z.show(spark.range(2500).selectExpr("id", "id % 2 as odd"))')
    expect([outputs[0].rows.length, outputs[0].truncated, jobs.length > 0]).toEqual([1000, true, true])
    const place = { ...last(), output: 0 }
    const view = { sort: [{ column: 0, descending: true }] }
    expect(await server.admin.ask('table:page', { ...place, view, offset: 0, limit: 1 })).toEqual({
      rows: [['2499', '1']],
      total: 2500,
    })
    const settings = { kind: 'bar', keys: ['odd'], groups: [], values: [{ column: 'id', aggregate: 'count' }] }
    await server.admin.ask('table:chart', { ...place, settings })
    expect(JSON.stringify(note.note.paragraphs.at(-1).outputs[0].chart)).toContain('1250')
  })

  test('a DataFrame as the last value is a card that runs nothing until asked', async () => {
    const { outputs, jobs } = await python('spark.range(2).withColumnRenamed("id", "n")')
    expect([outputs, jobs]).toMatchObject([[{ kind: 'dataframe', columns: [{ name: 'n', type: 'bigint' }] }], []])
    expect((await server.admin.ask('dataframe:preview', { ...last(), output: 0 })).rows).toEqual([['0'], ['1']])
    expect((await server.admin.ask('dataframe:plan', { ...last(), output: 0 })).tabs.at(-1).text).toContain('Range')
  })

  test('a long pandas DataFrame pages over all its rows', async () => {
    await python('import pandas as pd\npd.DataFrame({"n": range(1500), "kind": pd.Categorical(["a", "b", "c"] * 500)})')
    const page = await server.admin.ask('table:page', { ...last(), output: 0, view: {}, offset: 1499, limit: 5 })
    expect(page).toEqual({ rows: [['1499', 'c']], total: 1500 })
  })

  test('DataFrames cross between the languages through z.put', async () => {
    await run("z.put('doubled', spark.range(3).map((row) => [row.id * 2]))")
    await python('z.put("large", z.get("doubled").where("id > 0"))')
    expect(textOf(await run("z.get('large').collect().map(String).sort().join()"))).toBe('[2],[4]\n')
  })

  test("Spark's error has its class and the paragraph's line", async () => {
    expect(await errorOf('df = spark.range(1)\ndf.select("nope").collect()')).toMatchObject({
      message: expect.stringMatching(/^AnalysisException: \[UNRESOLVED_COLUMN/),
      line: 3,
    })
    expect(textOf(note.note.paragraphs.at(-1))).not.toMatch(/\.scala:|QueryContextLogger/)
    expect(await errorOf('\nz.show(df.select("nope"))')).toMatchObject({
      message: expect.stringMatching(/^\[UNRESOLVED_COLUMN/),
      line: 3,
    })
  })

  test.each(['long.collect()', 'z.show(long)'])(
    'a cancel of %s stops the job and keeps the variables',
    async (action) => {
      const code = `kept = "${action}"\nlong = spark.range(10**13).selectExpr("sum(id % 7)")\n${action}`
      const index = await cancelOnce(code, ({ jobs }) => jobs.some(({ status }) => status === 'running'))
      await until(() => note.note.paragraphs[index].jobs.at(-1).status === 'cancelled')
      expect(await printed('print(kept, spark.range(3).count())')).toBe(`${action} 3\n`)
    },
  )
})

describe('as in a notebook', () => {
  beforeAll(async () => void (note = await server.admin.createNote()))

  test('variables persist across every prefix, and the last value shows unless a semicolon ends it', async () => {
    await run('%python n = 1\nif n:\n    n += 1')
    for (const prefix of ['spark.pyspark', 'ipyspark', 'python.ipython']) await run(`%${prefix}\nn += 1`)
    expect([await printed('n'), await printed('n;'), await printed('None')]).toEqual(['5\n', '', ''])
  })

  test('what Python, native code and child processes print comes in order with what is shown', async () => {
    const code = `import os, sys
from IPython.display import HTML
print("a é", end="")
os.write(1, b"b")
print("c", file=sys.stderr)
display(HTML("<b>d</b>"))
!echo e
print("%table x\\n1")`
    expect((await python(code)).outputs).toMatchObject([
      { text: 'a ébc\n' },
      { html: '<b>d</b>' },
      { text: 'e\n' },
      { rows: [['1']] },
    ])
  })

  test('a pandas DataFrame is a typed table, with its index unless that only counts', async () => {
    const code = `import pandas as pd
pdf = pd.DataFrame({"k": ["a", None], "n": [1, 2], "x": [0.5, float("nan")], "ok": [True, False], "t": pd.to_datetime(["2024-01-02 03:04:05", None])})
display(pdf)
pdf.groupby("k").agg({"n": ["sum"]})`
    const [plain, grouped] = (await python(code)).outputs
    expect(plain.columns.map(({ type }) => type)).toEqual(['string', 'bigint', 'double', 'boolean', 'timestamp_ntz'])
    expect(plain.rows).toEqual([
      ['a', '1', '0.5', 'true', '2024-01-02 03:04:05'],
      [null, '2', null, 'false', null],
    ])
    expect(textOf({ outputs: [grouped] })).toBe('k\tn sum\na\t1\n')
  })

  test.each([
    'plt.plot([1, 2]);',
    'plt.plot([1]); plt.show()',
    'plt.plot([1]); z.show(plt)',
    '%matplotlib inline\nplt.plot([1])\nplt.gcf()',
  ])('a figure shows once, as an image, after %j', async (code) => {
    const { outputs } = await python(`import matplotlib.pyplot as plt\n${code}`)
    expect(outputs).toMatchObject([{ kind: 'image', mime: 'image/png', base64: expect.stringMatching(/^iVBOR/) }])
  })

  test("Zeppelin's configure_mpl sets a figure's format, and can keep it open for the next paragraph", async () => {
    const drawn = await python('z.configure_mpl(width=400, height=300, fmt="svg", close=False)\nplt.plot([1]);')
    const titled = await python('plt.title("Later");')
    await python('z.configure_mpl(fmt="png", close=True); plt.close()')
    const titles = [drawn, titled].map(({ outputs }) => outputs.map(({ base64 }) => /<svg.*Later/s.test(atob(base64))))
    expect(titles).toEqual([[false], [true]])
  })

  test("forms give their defaults, then the user's choices, as the options' own values", async () => {
    const code =
      'z.textbox("who", "Ada"), z.select("rate", [(1.0, "one"), (2.0, "two")]), z.checkbox("tags", ["a", "b"])'
    expect(await printed(code)).toBe("('Ada', 1.0, [])\n")
    await server.admin.ask('paragraph:params', { ...last(), params: { who: 'Bo', rate: 2, tags: ['b'] } })
    expect(textOf((await note.settled()).at(-1))).toBe("('Bo', 2.0, ['b'])\n")
  })

  test('values cross between the languages whole, and an object that cannot is refused by name', async () => {
    await python(
      'import datetime, decimal\nown = object()\nz.put("own", own)\nz.put("day", datetime.date(2024, 2, 29))',
    )
    await python('z.put("all", {"big": 2**60, "nan": float("nan"), "d": decimal.Decimal("1.50"), "l": (1, b"x")})')
    expect(
      textOf(
        await run(
          "const all = z.get('all'); z.put('back', { ...all, row: spark.range(1).first() }); `${all.big + 1n} ${all.d}`",
        ),
      ),
    ).toBe('1152921504606846977 1.50\n')
    expect(await printed('print(z.get("back"), z.get("own") is own, z.get("none"))')).toBe(
      "{'big': 1152921504606846976, 'nan': nan, 'd': Decimal('1.50'), 'l': [1, b'x'], 'row': Row(id=0)} True None\n",
    )
    expect(textOf(await run("%sql(interpolate=true) select '{day}' d"))).toBe('d\n2024-02-29\n')
    expect(textOf(await run("z.get('own')"))).toContain('only Python can read')
  })

  test("a traceback has the user's frames only, and points at this paragraph's line", async () => {
    await python('import json\ndef parse(text):\n    return json.loads(text)')
    expect(await errorOf('\nx = 1\nparse("")')).toEqual({
      kind: 'error',
      message: expect.stringMatching(/^JSONDecodeError: Expecting value/),
      line: 4,
      stack: 'at parse (line 4 of another paragraph): return json.loads(text)\nat line 4: parse("")',
    })
    expect(await errorOf('x = 1\ny = )')).toMatchObject({ message: "SyntaxError: unmatched ')'", line: 3, column: 5 })
    expect((await python('%%time\n1 / 0')).status).toBe('ERROR')
  })

  test.each(['sc.parallelize([1])', 'spark.sparkContext.textFile("a")', 'spark.range(1).rdd'])(
    '%s leads to the page on RDDs',
    async (code) => {
      expect((await errorOf(code)).message).toContain('docs/python-rdds.md')
    },
  )

  test("an older note's contexts lead to the session too", async () => {
    const code =
      'from pyspark.context import SparkContext\nfrom pyspark.sql import SparkSession, SQLContext\nold = SparkContext("local")'
    expect(await printed(`${code}\nSparkSession(old) is SQLContext(old) is spark`)).toBe('True\n')
  })

  test("a UDF's error points at its own line", async () => {
    const code =
      'from pyspark.sql.functions import udf\n@udf("int")\ndef inverse(n):\n    return 1 // n\nspark.range(1).select(inverse("id")).show()'
    expect(await errorOf(code)).toMatchObject({ message: expect.stringContaining('ZeroDivisionError'), line: 5 })
  })

  test('printing works again after a paragraph has closed standard output', async () => {
    await python('sys.stdout.close()')
    expect(await printed('print("é")')).toBe('é\n')
  })

  test('input and exit fail the paragraph and leave Python as it was', async () => {
    expect((await errorOf('stays = 1\ninput()')).message).toContain('z.textbox')
    for (const code of ['exit()', 'import sys; sys.exit(3)'])
      expect((await errorOf(code)).message).toMatch(/^SystemExit/)
    expect(await printed('stays')).toBe('1\n')
  })

  test.each(['while True: pass', 'while True: print("x" * 1000)', 'import time; time.sleep(600)', '!sleep 600'])(
    'output streams, and a cancel of %j keeps the variables',
    async (code) => {
      await cancelOnce(`kept = ${JSON.stringify(code)}\nprint("started", end="")\n${code}`)
      expect(await printed('print(kept)')).toBe(`${code}\n`)
    },
  )

  test('the side panel lists the variables, and the editor completes them', async () => {
    await python('from pyspark.sql.functions import *\nsales = spark.range(1).toDF("total")')
    const { variables } = await server.admin.ask('kernel:inventory', note.ref)
    expect(variables).toContainEqual({
      name: 'sales',
      type: 'DataFrame',
      preview: '[total: bigint]',
      language: 'python',
    })
    expect(variables.filter(({ name }) => ['spark', 'z', 'col', 'In'].includes(name))).toEqual([])
    const complete = (code) => until(() => server.admin.ask('kernel:complete', { ...note.ref, code }))
    expect(await complete('        \n"😀"; sal')).toContainEqual(
      expect.objectContaining({ text: 'sales', replaces: 'sal' }),
    )
    expect(await complete('sales.')).toContainEqual(expect.objectContaining({ text: 'total' }))
    expect(await complete('sales.co')).toContainEqual(
      expect.objectContaining({ text: 'count', doc: expect.stringContaining('number of rows') }),
    )
    expect(await complete('sales.limit(1).groupB')).toContainEqual(
      expect.objectContaining({ text: 'groupBy', replaces: 'groupB' }),
    )
    expect(await complete('sales["to')).toContainEqual(
      expect.objectContaining({ text: expect.stringContaining('total') }),
    )
  })

  test("a Python that dies is reported, and the next has the session's views", async () => {
    const dead = await python(
      'spark.range(7).createOrReplaceTempView("seven")\nimport os\nprint("last words")\nos._exit(9)',
    )
    expect(textOf(dead)).toMatch(/^last words\nPython exited with code 9\. Its variables are gone/)
    expect(await printed('"sales" in dir(), spark.table("seven").count()')).toBe('(False, 7)\n')
  })

  test('a Python that ignores a cancel is ended, and the next run says so', async () => {
    await cancelOnce(
      'import signal, time\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\nprint("deaf")\ntime.sleep(600)',
    )
    expect(await printed('1')).toMatch(/^Warning: Python was ended because it did not stop when asked.*\n1\n$/)
  })

  test('a restart ends Python and its children, even when it is stuck', async () => {
    const index = await add(
      "%python\nimport os, subprocess\nprint(f\"{os.getpid()} {subprocess.Popen(['sleep', '600']).pid}\")\nwhile True: pass",
    )
    await note.startUntilPrinted(index)
    const pids = textOf(note.note.paragraphs[index]).trim().split(' ').map(Number)
    expect(pids.map(isAlive)).toEqual([true, true])
    await server.admin.ask('kernel:restart', note.ref)
    await until(() => !pids.some(isAlive))
  })

  test.each([
    [
      'Jupyter',
      {
        cells: ['%%time\nn = spark.range(2).count()', 'n'].map((source) => ({ cell_type: 'code', source })),
        metadata: { kernelspec: { language: 'python3' } },
      },
    ],
    [
      'Zeppelin',
      {
        defaultInterpreterGroup: 'python',
        paragraphs: [{ text: '%pyspark n = sqlContext.range(2).count()' }, { text: 'n' }],
      },
    ],
  ])('a Python note from %s runs as it is', async (_, file) => {
    const imported = await server.admin.open(await server.admin.rest('POST', '/import', file))
    expect(textOf((await imported.runAll())[1])).toBe('2\n')
    await server.admin.ask('note:delete', imported.ref)
  })
})
