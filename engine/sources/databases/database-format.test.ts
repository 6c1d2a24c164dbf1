import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { useSpark } from '../../testing/spark'

const { spark, folder, messages } = useSpark()

// `.ci/peers` starts the servers and sets these.
const { GONDOLA_TEST_POSTGRESQL, GONDOLA_TEST_MYSQL, GONDOLA_TEST_ODBC } = process.env
const DATABASES = [
  ['SQLite', 'jdbc', `jdbc:sqlite:${path.join(folder, 'test.db')}`],
  ['PostgreSQL', 'jdbc', GONDOLA_TEST_POSTGRESQL],
  ['MySQL', 'jdbc', GONDOLA_TEST_MYSQL],
  ['ODBC', 'odbc', GONDOLA_TEST_ODBC],
]
const lines = (frame) => frame.collect().map(String).sort()

for (const [name, format, url] of DATABASES) {
  describe.skipIf(!url)(name, () => {
    const read = (options) =>
      spark.read
        .format(format)
        .options({ url, ...options })
        .load()
    const write = (frame, dbtable, mode = 'error', more = {}) =>
      frame.write
        .format(format)
        .mode(mode)
        .options({ url, dbtable, ...more })
        .save()

    test('what is written is read back the same', () => {
      const frame = spark.sql(`select * from values
        (9007199254740993L, "it's \\\\ é 😀", 2.5D, true, date'2024-02-29', timestamp'2024-02-29 23:59:59.125', 12.34BD),
        (null, null, null, null, null, null, null) as t(id, \`the "text"\`, x, flag, day, at, money)`)
      write(frame, 'kinds')
      expect(lines(read({ dbtable: 'kinds' }))).toEqual(lines(frame))
    })

    test.skipIf(format === 'odbc')('bytes and types are kept', () => {
      write(spark.sql("select X'00ff' b, date'2024-01-01' d, 1.50BD m, true f"), 'bytes')
      const back = read({ dbtable: 'bytes' })
      expect([lines(back), back.dtypes.map(([, type]) => type)]).toEqual([
        ['[[00 FF],2024-01-01,1.50,true]'],
        ['binary', 'date', 'decimal(3,2)', 'boolean'],
      ])
    })

    test('the save modes do what they say', () => {
      const save = (mode, more) => (write(spark.range(3), 'modes', mode, more), read({ dbtable: 'modes' }).count())
      expect([
        save('error'),
        save('append'),
        save('ignore'),
        save('overwrite'),
        save('overwrite', { truncate: true }),
      ]).toEqual([3, 6, 6, 3, 3])
      expect(() => save('error')).toThrow('TABLE_OR_VIEW_ALREADY_EXISTS')
      write(read({ dbtable: 'modes' }).where('id > 0'), 'modes', 'overwrite')
      expect(lines(read({ dbtable: 'modes' }))).toEqual(['[1]', '[2]'])
    })

    test('a write that fails late leaves the table as it was', () => {
      write(spark.range(2), 'whole')
      const failing = spark
        .range(format === 'odbc' ? 10 : 300_000)
        .selectExpr(`id + 0 * (1 div (id - ${format === 'odbc' ? 9 : 299_999})) id`)
      for (const mode of ['append', 'overwrite']) expect(() => write(failing, 'whole', mode)).toThrow('DIVIDE_BY_ZERO')
      expect(lines(read({ dbtable: 'whole' }))).toEqual(['[0]', '[1]'])
    })

    test('filters are checked by the database, and still mean what they mean in Spark', () => {
      write(spark.range(5000).selectExpr('id', "if(id = 7, 'A', 'a') s"), 'many')
      const table = read({ dbtable: 'many' })
      messages()
      expect(lines(table.where("id < 10 and id in (6, 7, 4000) and s = 'A'").select('id'))).toEqual(['[7]'])
      expect(messages().findLast(({ job }) => job).job.stages[0].tasks[0].rows).toBeLessThanOrEqual(2)
      expect([table.where("s != 'a'").count(), table.rdd.count()]).toEqual([1, 5000])
      expect(lines(read({ query: 'select count(*) as n from many', customSchema: 'n double' }))).toEqual(['[5000.0]'])
      expect(() => read({ dbtable: 'absent' })).toThrow(/FAILED_JDBC.*absent/)
    })
  })
}

test('a password shows in no plan and no error', () => {
  const url = `jdbc:sqlite:${path.join(folder, 'secret.db')}?password=hunter2`
  spark.range(1).write.jdbc(url, 't', { password: 'swordfish' })
  const frame = spark.read.jdbc(url, 't', { password: 'swordfish' })
  expect(spark.backend.explain(frame.relation, 'extended')).not.toMatch(/hunter2|swordfish/)
  expect(() => spark.read.jdbc(url, 'hunter2_swordfish', { password: 'swordfish' })).toThrow(
    'no such table: *****_*****',
  )
})

test('a missing SQLite file is named, and not made', () => {
  const missing = path.join(folder, 'missing.db')
  expect(() => spark.read.jdbc(`jdbc:sqlite:${missing}`, 't')).toThrow(missing)
  expect(fs.existsSync(missing)).toBe(false)
})

test.skipIf(GONDOLA_TEST_ODBC)('without its package, ODBC says what to install', () => {
  expect(() => spark.read.format('odbc').options({ url: 'DSN=x', dbtable: 't' }).load()).toThrow('npm install odbc')
})
