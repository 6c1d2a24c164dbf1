import { expect, test } from 'vitest'
import { fasterThan } from './goals'
import { race } from './race'
import { Report } from './report'

async function run(...entries) {
  const [order, report] = [[], new Report(false)]
  const contenders = entries.map(([name, answer]) => ({
    name,
    async open() {
      if (answer === undefined) throw new Error('There is no Java.')
      return { lap: async () => ({ millis: [order.push(name)], answers: [[[answer]]] }), close: async () => {} }
    },
  }))
  const bench = { report, without: new Set() }
  const timings = await race(bench, { work: 'Adding', rounds: 3, warmUps: 1, contenders, judge: [[[2]]] })
  return { order: order.map((name) => name[0]).join(''), report, timings }
}

test('the order turns round in every other round, and a warm-up is not counted', async () => {
  const { order, timings, report } = await run(['Gondola', 2], ['Sail', 2])
  expect(order).toBe('SGGSSGGS')
  expect(timings.map(({ samples }) => samples)).toEqual([
    [3, 6, 7],
    [4, 5, 8],
  ])
  expect(String(report)).toMatch(/Gondola +\| 6\.0 ms \| 3\.0 ms to 7\.0 ms \| 3/)
  expect(report.faults).toEqual([])
})

test("a wrong answer is a fault if it is Gondola's, and a remark if it is a peer's", async () => {
  const { report, timings } = await run(['Gondola', 3], ['Sail', 4])
  expect(report.faults).toEqual(['Adding, Gondola. Another answer: [3] where Spark has [2]'])
  expect(timings[1].remark).toBe('Another answer: [4] where Spark has [2]')
})

test('a peer that will not run is reported, and no goal against it is judged', async () => {
  const { report, timings } = await run(['Gondola', 2], ['Spark'])
  expect(String(report)).toContain('Would not run: There is no Java.')
  expect(fasterThan('Adding', ...timings, 5)).toEqual({
    work: 'Adding',
    goal: '5× as fast as Spark',
    reached: 'Spark did not run',
  })
})
