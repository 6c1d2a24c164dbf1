import type { RunMessage } from '../../../notebook/kernel-messages'
import { display } from '../display'
import type { Kernel } from '../kernel'
import { load, loadExport } from './addresses'
import { evaluate } from './inspector'
import { registerScript } from './sources'
import { RUNTIME, toScript } from './transform'

const NEVER = new Promise<never>(() => {})

function installRuntime(kernel: Kernel): void {
  const unlessCancelled = async (awaited: unknown): Promise<unknown> => {
    const { signal } = kernel.work
    try {
      return await awaited
    } finally {
      if (signal.aborted) await NEVER
    }
  }
  Object.defineProperty(globalThis, RUNTIME, { value: { load, loadExport, unlessCancelled } })
}

export async function runTypeScript({ code: paragraph, paragraphId }: RunMessage, kernel: Kernel): Promise<void> {
  if (!(RUNTIME in globalThis)) installRuntime(kernel)
  const { signal } = kernel.work
  const { code, declared } = toScript(paragraph)
  for (const name of declared) kernel.variables.add(name)
  const { value } = await evaluate(`${code}\n//# sourceURL=${registerScript(paragraphId, code)}`)
  if (value !== undefined && !signal.aborted) display(value, kernel)
}
