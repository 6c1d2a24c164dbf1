import Anser from 'anser'
import clsx from 'clsx'
import { memo, useDeferredValue, useLayoutEffect, useMemo, useRef, type ReactNode } from 'react'
import { shownText, type OutputOf } from '../../notebook/output'
import { afterCarriageReturns, textBlocks, type TextBlock } from './text-blocks'

const LINE_HEIGHT = 18
const BURST_MILLISECONDS = 500

/** A terminal's colours, as the tokens that stay readable in both themes. */
const COLOURS: Readonly<Record<string, string>> = {
  red: 'danger',
  green: 'success',
  yellow: 'warning',
  blue: 'code-name',
  magenta: 'code-keyword',
  cyan: 'accent',
}

export function PrintedText({ output, streaming }: { output: OutputOf<'text'>; streaming: boolean }): ReactNode {
  // A flood of text must never hold up typing or the Cancel button.
  const shown = useDeferredValue(output)
  const blocks = useMemo(() => textBlocks(shownText(shown)), [shown])
  const scroller = useRef<HTMLDivElement>(null)
  const following = useRef(true)
  const firstSeen = useRef<number>(undefined)

  // Text that came in one burst is read from its top. Text that keeps coming is followed, unless the reader scrolls up.
  useLayoutEffect(() => {
    firstSeen.current ??= performance.now()
    const keepsComing = streaming && performance.now() - firstSeen.current > BURST_MILLISECONDS
    if (following.current && keepsComing) scroller.current?.scrollTo({ top: scroller.current.scrollHeight })
  }, [blocks, streaming])

  return (
    <div
      ref={scroller}
      role="group"
      aria-label="Text output"
      tabIndex={0}
      onScroll={({ currentTarget: box }) =>
        (following.current = box.scrollHeight - box.scrollTop - box.clientHeight < 40)
      }
      className="max-h-120 overflow-auto [overflow-anchor:none]"
    >
      {blocks.map((block, index) => (
        <Block key={index} {...block} lazy={blocks.length > 1} />
      ))}
    </div>
  )
}

const Block = memo(function Block({ text, lines, wraps, lazy }: TextBlock & { lazy: boolean }) {
  const plain = afterCarriageReturns(text)
  const size = { contentVisibility: 'auto', containIntrinsicHeight: lines * LINE_HEIGHT } as const
  return (
    <pre
      className={clsx('text-xs', wraps ? 'break-all whitespace-pre-wrap' : 'w-max min-w-full')}
      style={lazy ? size : undefined}
    >
      {plain.includes('\u001b') ? coloured(plain) : plain}
    </pre>
  )
})

function coloured(text: string): ReactNode {
  return Anser.ansiToJson(text, { use_classes: true, remove_empty: true }).map(
    ({ content, fg, decorations }, index) => {
      const token = COLOURS[fg?.split('-').at(-1) ?? '']
      return (
        <span
          key={index}
          style={{ color: token && `var(--${token})`, fontWeight: decorations.includes('bold') ? 700 : undefined }}
        >
          {content}
        </span>
      )
    },
  )
}
