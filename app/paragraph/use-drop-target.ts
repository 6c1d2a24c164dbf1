import { useState, type DOMAttributes, type DragEvent } from 'react'
import { moveParagraph } from '../commands/paragraph-actions'
import { useWorkspace } from '../note/workspace'
import { attempt } from '../ui/failures'

export const PARAGRAPH_DRAG = 'application/x-gondola-paragraph'

type Side = 'before' | 'after'

function sideOf({ currentTarget, clientY }: DragEvent): Side {
  const { top, height } = currentTarget.getBoundingClientRect()
  return clientY < top + height / 2 ? 'before' : 'after'
}

/** Lets another paragraph be dropped before or after this one. */
export function useDropTarget(paragraphId: string): { side?: Side; handlers: DOMAttributes<HTMLElement> } {
  const workspace = useWorkspace()
  const [side, setSide] = useState<Side>()
  const onDragOver = (event: DragEvent): void => {
    if (!event.dataTransfer.types.includes(PARAGRAPH_DRAG)) return
    event.preventDefault()
    setSide(sideOf(event))
  }
  const onDrop = (event: DragEvent): void => {
    setSide(undefined)
    const moved = event.dataTransfer.getData(PARAGRAPH_DRAG)
    const from = workspace.indexOf(moved)
    if (from < 0) return
    const gap = workspace.indexOf(paragraphId) + (sideOf(event) === 'after' ? 1 : 0)
    attempt(moveParagraph(workspace, moved, from < gap ? gap - 1 : gap))
  }
  return { side, handlers: { onDragOver, onDrop, onDragLeave: () => setSide(undefined) } }
}
