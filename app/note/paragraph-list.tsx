import { startTransition, useEffect, useState, type ReactNode } from 'react'
import { flushSync } from 'react-dom'
import type { Paragraph } from '../../notebook/note'
import { ParagraphView } from '../paragraph/paragraph-view'
import { ParagraphGrid } from '../report/paragraph-grid'
import { useViewState } from './workspace'

/** Enough for the first screen, and then few enough at a time that a key is answered between two steps. */
const [FIRST_DRAWN, STEP] = [24, 24]
const [FIRST_PAUSE, PAUSE] = [400, 30]

/** A long note shows its beginning first. The rest follows at once when something asks for a part of it. */
export function ParagraphList({ paragraphs }: { paragraphs: readonly Paragraph[] }): ReactNode {
  const [drawn, setDrawn] = useState(location.hash ? Infinity : FIRST_DRAWN)
  const isWhole = drawn === Infinity
  const needsRest = useViewState(
    ({ activeId, report }) => !isWhole && (report || paragraphs.findIndex(({ id }) => id === activeId) >= drawn),
  )
  if (!isWhole && (needsRest || drawn >= paragraphs.length)) setDrawn(Infinity)

  useEffect(() => {
    if (isWhole) return
    const more = (): void => startTransition(() => setDrawn((count) => count + STEP))
    const timer = setTimeout(more, drawn === FIRST_DRAWN ? FIRST_PAUSE : PAUSE)
    const onPrint = (): void => flushSync(() => setDrawn(Infinity))
    addEventListener('beforeprint', onPrint)
    return () => {
      clearTimeout(timer)
      removeEventListener('beforeprint', onPrint)
    }
  }, [drawn, isWhole])

  return (
    <ParagraphGrid>
      {paragraphs.slice(0, drawn).map((paragraph, index) => (
        <ParagraphView key={paragraph.id} paragraph={paragraph} number={index + 1} />
      ))}
    </ParagraphGrid>
  )
}
