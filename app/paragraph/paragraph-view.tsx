import clsx from 'clsx'
import { Play, Plus, Square } from 'lucide-react'
import { memo, useDeferredValue, useEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react'
import { isBusy, type Paragraph } from '../../notebook/note'
import { perform } from '../commands/command'
import { addParagraph, configure } from '../commands/paragraph-actions'
import { PARAGRAPH_COMMANDS as commands } from '../commands/paragraph-commands'
import { useMay, useViewState, useWorkspace } from '../note/workspace'
import { Jobs } from '../plan/jobs'
import { gridPlace, hasSomethingToShow } from '../report/paragraph-grid'
import { IconButton } from '../ui/button'
import { attempt } from '../ui/failures'
import { InlineInput } from '../ui/inline-input'
import { Forms } from './forms'
import { ParagraphCode } from './paragraph-code'
import { ParagraphOutput } from './paragraph-output'
import { ParagraphTools, Visitors } from './paragraph-tools'
import { StatusLine } from './status-line'
import { useDropTarget } from './use-drop-target'

export const ParagraphView = memo(function ParagraphView({
  paragraph,
  number,
}: {
  paragraph: Paragraph
  number: number
}): ReactNode {
  const { id, title, config, outputs, forms, status, jobs } = paragraph
  const workspace = useWorkspace()
  const { note } = workspace
  const frame = useRef<HTMLElement>(null)
  const active = useViewState(({ activeId }) => activeId === id)
  const focus = useViewState((view) => (view.activeId === id ? view.focus : undefined))
  const report = useViewState((view) => view.report)
  const [mayRun, mayWrite] = [useMay('runner'), useMay('writer')]
  const [hovered, setHovered] = useState(false)
  const [showJobs, setShowJobs] = useState(false)
  const drop = useDropTarget(id)

  // Its menus are costly to make, and must not hold up the frame that answers a key.
  const hasTools = useDeferredValue(active)
  const showCode = !config.hideCode && !report
  const busy = isBusy(paragraph)
  const isProse = outputs.length > 0 && outputs.every(({ kind }) => kind === 'markdown')
  const hasForms = forms.some(({ hidden }) => !hidden)

  useEffect(() => {
    if (!focus || !frame.current) return
    if (focus === 'frame' || !showCode) {
      frame.current.focus({ preventScroll: true })
      workspace.view.setState({ focus: undefined })
    }
    reveal(frame.current, focus === 'frame')
  }, [focus, showCode, workspace])

  const edit = async (): Promise<void> => {
    if (config.hideCode && mayWrite && !report) await configure(workspace, id, { hideCode: false })
    workspace.focus(id, 'end')
  }
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key]
    if (event.target !== event.currentTarget || (!step && event.key !== 'Enter')) return
    event.preventDefault()
    if (step) workspace.focus(workspace.paragraphs[number - 1 + step]?.id, 'frame')
    else attempt(edit())
  }

  if (report && !hasForms && !hasSomethingToShow(paragraph)) return null
  return (
    <section
      ref={frame}
      aria-label={`Paragraph ${number}${title && `: ${title}`}`}
      tabIndex={0}
      onFocus={() => workspace.activate(id)}
      onPointerDownCapture={() => workspace.activate(id)}
      onPointerEnter={() => setHovered(true)}
      onPointerLeave={() => setHovered(false)}
      onKeyDown={onKeyDown}
      {...drop.handlers}
      style={gridPlace(config.width)}
      className={clsx(
        'bg-surface relative  scroll-mb-8 rounded-lg border',
        report ? 'reveals' : active && 'border-accent/60',
        drop.side === 'before' && 'shadow-[0_-9px_0_-6px_var(--accent)]',
        drop.side === 'after' && 'shadow-[0_9px_0_-6px_var(--accent)]',
      )}
    >
      <Visitors paragraphId={id} />
      <div className={clsx('grid grid-cols-1 pr-3', report ? 'pl-3' : 'pl-9', !showCode && 'pt-2.5')}>
        {config.showTitle && (
          <InlineInput
            aria-label="Title"
            placeholder="Title"
            autoFocus={active && !title}
            onDone={() => workspace.focus(id, 'end')}
            value={title}
            readOnly={!mayWrite || report}
            onCommit={(next) => attempt(note.ask('paragraph:edit', { paragraphId: id, title: next }))}
            className={clsx('-ml-0.5 text-[14px] font-semibold', showCode ? 'mt-2 -mb-1' : '-mt-0.5 mb-1')}
          />
        )}
        {showCode && (
          <ParagraphCode
            paragraph={paragraph}
            number={number}
            active={active}
            focus={focus === 'frame' ? undefined : focus}
          />
        )}
        {hasForms && (
          <div className="pb-2 pl-1">
            <Forms
              forms={forms}
              values={paragraph.params}
              disabled={!mayRun}
              onChange={(params) => note.ask('paragraph:params', { paragraphId: id, params })}
              onEnter={() => perform(commands.run, workspace)}
            />
          </div>
        )}
        {!report && (showCode || !isProse || config.hideOutput) && (
          <StatusLine paragraph={paragraph} showJobs={showJobs} onShowJobs={setShowJobs} />
        )}
        {showJobs && jobs.length > 0 && !report && (
          <div className="pb-2">
            <Jobs jobs={jobs} />
          </div>
        )}
      </div>
      {!config.hideOutput && (outputs.length > 0 || status === 'RUNNING') && (
        <div onDoubleClick={isProse ? () => attempt(edit()) : undefined}>
          <ParagraphOutput paragraph={paragraph} divided={showCode} indented={!report} />
        </div>
      )}
      {mayRun && !report && (active || hovered || busy || !isProse || showCode) && (
        <IconButton
          icon={busy ? Square : Play}
          label={busy ? 'Cancel' : 'Run'}
          keys={busy ? commands.cancel.keys : commands.runAndAdvance.keys}
          disabled={!config.enabled && !busy}
          onClick={() => perform(busy ? commands.cancel : commands.run, workspace)}
          className={clsx('absolute top-1.5 left-1.5 print:hidden', (active || busy) && 'text-accent!')}
        />
      )}
      {!report && (hasTools || hovered) && <ParagraphTools paragraph={paragraph} frame={frame} />}
      {mayWrite && !report && hovered && (
        <button
          aria-label="Insert a paragraph below"
          tabIndex={-1}
          onClick={() => attempt(addParagraph(workspace, number))}
          className="text-accent absolute inset-x-0 top-full flex h-4 items-center gap-1 opacity-0 before:flex-1 before:border-t after:flex-1 after:border-t hover:opacity-100"
        >
          <Plus />
        </button>
      )}
    </section>
  )
})

/** Scrolls no more than it takes to see where the paragraph starts, or with `whole`, as much of it as fits. */
function reveal(frame: HTMLElement, whole: boolean): void {
  const { top, bottom, height } = frame.getBoundingClientRect()
  if (whole) frame.scrollIntoView({ block: height > innerHeight - 100 ? 'start' : 'nearest' })
  else if (bottom < 100) frame.scrollIntoView({ block: 'start' })
  else if (top > innerHeight - 80) scrollBy(0, top - innerHeight + 120)
}
