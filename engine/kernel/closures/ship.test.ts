import { expect, test } from 'vitest'
import { useSpark } from '../../testing/spark'

const { spark, sc } = useSpark()
const onTask = (fn) => sc.parallelize([1], 1).map(fn).first()

test('a closure sees its variables as they are at the action, and each task has its own copy', () => {
  let offset = 1
  const rdd = sc.parallelize([0, 0, 0, 0], 2).map(() => offset++)
  offset = 10
  expect([rdd.collect(), offset]).toEqual([[10, 11, 10, 11], 10])
})

test('captured data keeps its kinds, its sharing and its cycles', () => {
  const shared = {
    big: 2n ** 70n,
    when: new Date(5),
    bytes: Uint8Array.of(1),
    pattern: /a/gi,
    text: 'é\ud800😀',
    zero: -0,
  }
  const data = { map: new Map([[shared, new Set([shared])]]), shared }
  data.self = data
  expect(onTask(() => [data.self === data, data.map.get(data.shared).has(data.shared), data.shared])).toEqual([
    true,
    true,
    shared,
  ])
})

test('classes keep their parents, statics and instances, both ways', () => {
  const unit = { name: 'm' }
  class Shape {
    static label = `in ${unit.name}`
    describe() {
      return `${this.area} ${Shape.label}`
    }
  }
  class Square extends Shape {
    constructor(side) {
      super()
      this.area = side * side
    }
  }
  const sample = new Square(2)
  expect(onTask(() => [sample.describe(), sample instanceof Shape])).toEqual(['4 in m', true])
  expect(onTask((n) => new Square(n + 2)).describe()).toBe('9 in m')
  expect(
    sc
      .parallelize([sample])
      .repartition(2)
      .map((one) => one.describe())
      .collect(),
  ).toEqual(['4 in m'])
  const cached = sc
    .range(0, 2)
    .map((n) => new Square(n))
    .cache()
  expect([cached.count(), cached.filter((one) => one instanceof Square).count()]).toEqual([2, 2])
})

test('methods, mutual recursion, built-ins and formatters are shipped', () => {
  const parity = {
    isEven: (n) => n === 0 || parity.isOdd(n - 1),
    isOdd(n) {
      return n !== 0 && parity.isEven(n - 1)
    },
  }
  const [root, euros] = [Math.sqrt, new Intl.NumberFormat('de-DE')]
  expect(onTask(() => [parity.isEven(10), root(9), euros.format(1234.5)])).toEqual([true, 3, '1.234,5'])
})

test('rows, decimals and timestamps cross whole', () => {
  const row = spark.sql("select 1.50BD d, timestamp'2024-01-01 00:00:00.000001' t").first()
  expect(String(onTask(() => row))).toBe('[1.50,2024-01-01 00:00:00.000001]')
})

test('a parameter that hides a variable does not ship it', () => {
  const frame = spark.range(1)
  expect([frame.count(), onTask((frame) => frame + 1)]).toEqual([1, 2])
})

test('what cannot be shipped is refused by the name of its variable', () => {
  const [frame, pending] = [spark.range(1), { later: Promise.resolve() }]
  const indirect = () => frame.count()
  expect(() => onTask(() => indirect())).toThrow('`frame`, which is or holds a DataFrame')
  expect(() => onTask(() => pending.later)).toThrow('`pending`, which is or holds a Promise')
  const scaler = {
    factor: 2,
    run() {
      return onTask((n) => n * this.factor)
    },
  }
  expect(() => scaler.run()).toThrow('`this`')
})

test('broadcasts and collection accumulators work in tasks', () => {
  const [names, seen] = [sc.broadcast(new Map([[1, 'one']])), sc.collectionAccumulator('seen')]
  onTask((n) => seen.add({ name: names.value.get(n) }))
  expect(seen.value).toEqual([{ name: 'one' }])
  names.destroy()
  expect(() => onTask(() => names.value)).toThrow('destroyed')
})
