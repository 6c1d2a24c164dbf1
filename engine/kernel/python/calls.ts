import { display } from '../display'
import type { Kernel } from '../kernel'
import { createZ } from '../z'
import { frameOfPlan, pack, unpack, type Packed } from './shared-values'

/** What Python's `z` asks of the kernel. With `isOver`, its paragraph has ended, and only the store may be used. */
export function createCalls(kernel: Kernel): (method: string, args: unknown[], isOver: boolean) => unknown {
  const z = createZ(kernel)
  /** What Python put last under each key. While that is still stored, Python gets its own object back. */
  const puts = new Map<string, { version: number; value: unknown }>()

  const store = {
    put(key: string, packed: Packed, version: number): void {
      const value = unpack(packed, kernel)
      z.put(key, value)
      puts.set(key, { version, value })
    },
    get(key: string, version: number): { own: boolean; value?: Packed } {
      const [put, value] = [puts.get(key), kernel.stored.get(key)]
      if (put?.version === version && Object.is(put.value, value)) return { own: true }
      return { own: false, value: pack(value) }
    },
    containsKey: z.containsKey,
    remove: z.remove,
  }
  const all = {
    ...z,
    ...store,
    show: (plan: string, savedRows: number) => z.show(frameOfPlan(plan, kernel), savedRows),
    describe: (plan: string) => display(frameOfPlan(plan, kernel), kernel),
  }

  return (method, args, isOver) => {
    if (isOver && !(method in store)) throw new Error('z can show and ask only while its paragraph runs.')
    return Reflect.apply(all[method as keyof typeof all], undefined, args)
  }
}
