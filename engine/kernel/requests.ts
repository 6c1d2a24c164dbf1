import { profileOf } from '../../notebook/column-profile'
import type { KernelRequest } from '../../notebook/kernel-messages'
import type { OutputOf } from '../../notebook/output'
import type { DataFrame } from '../api/dataframe'
import { inventoryOf } from './inventory'
import type { Kernel } from './kernel'
import { WholeResult } from './tables/whole-result'

const FILE_ROWS = 100

function planOf({ relation }: DataFrame<unknown>, { engine }: Kernel): OutputOf<'plan'> {
  const sections = engine.explain(relation, 'extended').matchAll(/^== (.+) ==\n([^]*?)(?=^== .+ ==$|(?![^]))/gm)
  const tabs = Array.from(sections, ([, title, text]) => ({ title, text: text.trimEnd() }))
  return { kind: 'plan', tabs, graph: engine.operators(relation) }
}

/** Answers what the page asks between runs. */
export function answer(request: KernelRequest, kernel: Kernel): unknown {
  const { handles, downloads } = kernel
  switch (request.kind) {
    case 'inventory':
      return inventoryOf(kernel)
    case 'complete':
      return kernel.python?.complete(request.code)
    case 'preview':
      return { ...handles.get(request.handle).table(), handle: request.handle }
    case 'file':
      return new WholeResult(kernel.spark.read.auto(request.path), kernel).table(FILE_ROWS)
    case 'plan':
      return planOf(handles.get(request.handle).frame, kernel)
    case 'page':
      return handles.get(request.handle).page(request.view, request.offset, request.limit)
    case 'texts':
      return handles.get(request.handle).texts(request.view, request.offset, request.limit)
    case 'profile':
      return profileOf(handles.get(request.handle).source(), request.column)
    case 'chart':
      return handles.get(request.handle).chart(request.settings)
    case 'parquet':
      return downloads.write(handles.get(request.handle), request.view)
    case 'read':
      return downloads.read(request.file, request.offset)
  }
}
