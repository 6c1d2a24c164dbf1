// RDD work beside the loops that one would write by hand, and the memory of the cache.
// Usage: node --import tsx bench/rdds.ts [scale], after `npm run build`.
import fs from 'node:fs'
import path from 'node:path'
import { benchFolder, inKernel, ratio, requireSame, type Timed } from './in-kernel'

const scale = Number(process.argv[2] ?? 1)
const folder = benchFolder()

function compare(name: string, code: string): void {
  const { ours, byHand } = inKernel<{ ours: Timed; byHand: Timed }>(folder, code)
  requireSame(name, ours.value, byHand.value)
  console.log(
    `${name}: ${ratio(ours.ms, byHand.ms)} the time of a loop on one thread (${ours.ms | 0} ms, ${byHand.ms | 0} ms)`,
  )
}

const count = Math.round(200e6 * scale)
compare(
  `map, filter and sum over ${count} numbers`,
  `function loop() { let sum = 0; for (let i = 0; i < ${count}; i++) { const n = (i % 1000) * 3; if (n % 2 === 0) sum += n } return sum }
  const rdd = sc.range(0, ${count}).map((i) => (i % 1000) * 3).filter((n) => n % 2 === 0)
  report({ ours: median(() => rdd.sum()), byHand: median(loop) })`,
)

let state = 1
const word = (): string =>
  Math.floor(50_000 ** ((state = (state * 48_271) % 2_147_483_647) / 2_147_483_647) * 7919).toString(36)
const megabyte = Array.from({ length: 16_000 }, () => `${Array.from({ length: 12 }, word).join(' ')}\n`)
  .join('')
  .slice(0, 1e6)
for (let i = 0; i < 200 * scale; i++) fs.appendFileSync(path.join(folder, 'words.txt'), megabyte)
compare(
  `word count on ${Math.ceil(200 * scale)} MB`,
  `import fs from 'node:fs'
  function loop() {
    const counts = new Map()
    const [file, buffer] = [fs.openSync('words.txt'), Buffer.alloc(1 << 18)]
    for (let length, rest = ''; (length = fs.readSync(file, buffer)) > 0 || rest; ) {
      const lines = (rest + buffer.toString('utf8', 0, length)).split('\\n')
      rest = length > 0 ? lines.pop() : ''
      for (const line of lines) for (const word of line.split(' ')) counts.set(word, (counts.get(word) ?? 0) + 1)
    }
    counts.delete('')
    return counts.size
  }
  const words = () => sc.textFile('words.txt').flatMap((line) => line.split(' ')).map((word) => [word, 1]).reduceByKey((a, b) => a + b)
  report({ ours: median(() => words().keys().filter(Boolean).count()), byHand: median(loop) })`,
)

const rows = Math.max(20_000, Math.round(500_000 * scale))
const memory = inKernel<{ objects: number; reported: number; serialized: number }>(
  folder,
  `import v8 from 'node:v8'
  import vm from 'node:vm'
  const table = sc.range(0, ${rows}, 1, 1).map((i) => Object.fromEntries(Array.from({ length: 12 }, (_, c) => ['c' + c, c < 4 ? i * c : Math.sin(i + c)])))
  const heap = (rdd) => rdd.mapPartitions(() => { v8.setFlagsFromString('--expose-gc'); vm.runInNewContext('gc')(); return [v8.getHeapStatistics().used_heap_size] }).first()
  const reported = () => sc.getRDDStorageInfo()[0].memoryBytes
  const before = heap(table)
  table.persist(StorageLevel.MEMORY_ONLY).count()
  const objects = { objects: heap(table) - before, reported: reported() }
  table.unpersist().persist(StorageLevel.MEMORY_ONLY_SER).count()
  report({ ...objects, serialized: reported() })`,
)
console.log(
  `cache of ${rows} rows of 12 numbers: serialized takes ${ratio(memory.serialized, memory.objects)} the heap of objects`,
)
console.log(`  the size reported for the objects is ${ratio(memory.reported, memory.objects)} what the heap grew by`)
