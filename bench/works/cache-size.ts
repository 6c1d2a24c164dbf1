// The memory that cached objects take, beside what the cache says and what their serialized form takes.
import type { Benchmark } from '../benchmark'
import { ratio } from '../goals'
import { inNewKernel } from '../peers/gondola'

export const cacheSize: Benchmark = async ({ folder, report, tiny }) => {
  const rows = tiny ? 20_000 : 500_000
  const { objects, reported, serialized } = await inNewKernel<Record<string, number>>(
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
  result = { ...objects, serialized: reported() }`,
  )
  const work = 'A cache of 500,000 rows of 12 numbers, against the heap that its objects take'
  report.figure({
    work,
    reached: `${ratio(serialized, objects)} when serialized; ${ratio(reported, objects)} is reported`,
  })
}
