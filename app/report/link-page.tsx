import clsx from 'clsx'
import { Link2Off } from 'lucide-react'
import { useParams } from 'next/navigation'
import { useEffect, useState, type ReactNode } from 'react'
import { isBusy, nameOf, type Paragraph } from '../../notebook/note'
import { reduceNote } from '../../notebook/note-state'
import type { Replies } from '../../notebook/socket-messages'
import { connect, listen, Refusal, request, useConnection, whenConnected } from '../connection/socket'
import { grammarOf } from '../editor/languages'
import { OfflineBadge, ThemeButton } from '../home/home-bar'
import { HighlightedCode } from '../outputs/highlighted-code'
import { Outputs } from '../outputs/outputs'
import { EmptyState, Spinner } from '../ui/notices'
import { formatMoment } from '../ui/quantities'
import { gridPlace, hasSomethingToShow, ParagraphGrid } from './paragraph-grid'

/** What a read-only link shows: a live report. It loads no editor, and asks the server for nothing but the note. */
export function LinkPage(): ReactNode {
  const { token } = useParams<{ token: string }>()
  const [opened, setOpened] = useState<Replies['link:open'] | 'gone'>()
  const refused = useConnection(({ status }) => status === 'refused')

  useEffect(() => {
    connect(token)
    const open = (): void => {
      request('link:open', {}).then(setOpened, (error: Refusal) => error.code === 'offline' || setOpened('gone'))
    }
    const endings = [
      listen('note:events', ({ events }) =>
        setOpened((last) =>
          typeof last === 'object'
            ? { ...last, note: events.reduce((note, event) => reduceNote(note, event), last.note) }
            : last,
        ),
      ),
      listen('note:role', ({ role }) => role === null && setOpened('gone')),
      whenConnected(open),
    ]
    return () => endings.forEach((end) => end())
  }, [token])

  if (refused || opened === 'gone') {
    return (
      <main className="pt-[20vh]">
        <title>Gondola</title>
        <EmptyState icon={Link2Off} title="This link does not work">
          It has expired or was revoked, or a part of it is missing. Ask whoever sent it for a new one.
        </EmptyState>
      </main>
    )
  }
  if (!opened) return null
  const { note, embedded } = opened
  const shown = note.paragraphs.filter((paragraph) => hasSomethingToShow(paragraph) || codeShown(paragraph))
  const lastRun = Math.max(0, ...note.paragraphs.map(({ finishedAt = 0 }) => finishedAt))
  return (
    <main className={clsx('bg-surface min-h-dvh', embedded ? 'p-3' : 'px-4 py-6 sm:py-10')}>
      <title>{nameOf(note.path)}</title>
      <div className="mx-auto max-w-5xl">
        <header className={embedded ? 'sr-only' : 'mb-6 flex items-start gap-2 border-b pb-4'}>
          <div className="min-w-0 flex-1">
            <h1 className="text-2xl font-semibold tracking-tight wrap-anywhere">{nameOf(note.path)}</h1>
            <p className="text-muted text-xs">Read-only{lastRun > 0 && ` · last run ${formatMoment(lastRun)}`}</p>
          </div>
          <OfflineBadge />
          {!embedded && <ThemeButton />}
        </header>
        {shown.length === 0 && (
          <p className="text-muted">There are no results yet. They will appear here when the note is run.</p>
        )}
        <ParagraphGrid>
          {shown.map((paragraph) => (
            <ReportParagraph key={paragraph.id} paragraph={paragraph} width={embedded ? 12 : paragraph.config.width} />
          ))}
        </ParagraphGrid>
      </div>
    </main>
  )
}

function codeShown({ text, config, outputs }: Paragraph): boolean {
  return !config.hideCode && text.replace(/^%\S+/, '').trim() !== '' && !outputs.some(({ kind }) => kind === 'markdown')
}

function ReportParagraph({ paragraph, width }: { paragraph: Paragraph; width: number }): ReactNode {
  const { title, text, config } = paragraph
  return (
    <section style={gridPlace(width)} className="reveals grid grid-cols-1 content-start gap-2 pb-2">
      {title && <h2 className="text-[15px] font-semibold wrap-anywhere">{title}</h2>}
      {codeShown(paragraph) && (
        <pre className="bg-sunken rounded-md border px-3 py-2 text-xs wrap-anywhere whitespace-pre-wrap">
          <HighlightedCode grammar={grammarOf(text, config.scala)} code={text.trimEnd()} />
        </pre>
      )}
      {hasSomethingToShow(paragraph) && <Outputs paragraph={paragraph} />}
      {isBusy(paragraph) && <Spinner label="Running" />}
    </section>
  )
}
