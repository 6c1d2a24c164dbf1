import type { KernelRequest } from '../../notebook/kernel-messages'
import type { OutputOf } from '../../notebook/output'
import type { DataFrame } from '../api/dataframe'
import { tableOf } from './display'
import { inventoryOf } from './inventory'
import type { Kernel } from './kernel'

function planOf({ relation }: DataFrame<unknown>, { engine }: Kernel): OutputOf<'plan'> {
  const sections = engine.explain(relation, 'extended').matchAll(/^== (.+) ==\n([^]*?)(?=^== .+ ==$|(?![^]))/gm)
  const tabs = Array.from(sections, ([, title, text]) => ({ title, text: text.trimEnd() }))
  return { kind: 'plan', tabs, graph: engine.operators(relation) }
}

/** Answers what the page asks between runs. */
export function answer(request: KernelRequest, kernel: Kernel): unknown {
  switch (request.kind) {
    case 'inventory':
      return inventoryOf(kernel)
    case 'preview':
      return tableOf(kernel.handles.get(request.handle), kernel, request.handle)
    case 'plan':
      return planOf(kernel.handles.get(request.handle), kernel)
    default:
      throw new Error(`This kernel cannot answer a request for a ${request.kind}.`)
  }
}
