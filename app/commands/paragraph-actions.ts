import { flushSync } from 'react-dom'
import { toast } from 'sonner'
import type { Paragraph, ParagraphConfig } from '../../notebook/note'
import { parsePrefix } from '../../notebook/prefix'
import type { Workspace } from '../note/workspace'
import { attempt } from '../ui/failures'

const ANSWER_PATIENCE = 50

const lastRemoved = new WeakMap<Workspace, string[]>()

/** With no text, it goes on in SQL or Python if the paragraph above is that. */
export async function addParagraph(workspace: Workspace, index: number, text?: string): Promise<void> {
  const above = workspace.paragraphs[index - 1]
  const { language, prefix } = parsePrefix(above ? workspace.note.textOf(above.id).toString() : '')
  const inherited = language === 'sql' || language === 'python' ? `%${prefix === 'pip' ? 'pyspark' : prefix}\n` : ''
  const { paragraphId } = await workspace.note.ask('paragraph:add', { index, text: text ?? inherited })
  workspace.focus(paragraphId, 'end')
}

export function configure({ note }: Workspace, paragraphId: string, config: Partial<ParagraphConfig>): Promise<void> {
  return note.ask('paragraph:edit', { paragraphId, config })
}

/** Markdown is there to be read, so running it puts its source away. A double click brings that back. */
export async function runParagraph(workspace: Workspace, { id, config }: Paragraph): Promise<void> {
  if (!config.enabled) throw new Error('This paragraph is disabled. Enable it in its menu to run it.')
  const { note } = workspace
  const text = note.textOf(id).toString()
  const { language } = parsePrefix(text)
  const running = note.askAfterTyping('paragraph:run', { paragraphId: id })
  const putAway = language === 'md' && hasCode(text) && !config.hideCode && note.may('writer')
  if (putAway && workspace.active?.id === id) workspace.focus(id, 'frame')
  await Promise.all([running, putAway && configure(workspace, id, { hideCode: true })])
}

/** After the last paragraph comes a new one, unless the last is still blank. */
export async function runAndAdvance(workspace: Workspace, paragraph: Paragraph): Promise<void> {
  const running = runParagraph(workspace, paragraph)
  const index = workspace.indexOf(paragraph.id) + 1
  const next = workspace.paragraphs[index]
  const text = workspace.note.textOf(paragraph.id).toString()
  const adds = !next && hasCode(text) && paragraph.config.enabled && workspace.note.may('writer')
  // Until the next editor is there, keys must not land in this one.
  if (adds) workspace.focus(paragraph.id, 'frame')
  if (next) onceAnswered(workspace, () => workspace.active?.id === paragraph.id && workspace.focus(next.id, 'end'))
  await Promise.all([running, adds && addParagraph(workspace, index)])
}

/**
 * Moving on scrolls and redraws the page, which would hold up a quick paragraph's result by a frame or two. So it waits
 * until the server's first word is drawn, for a moment at most, and never past the next key.
 */
function onceAnswered(workspace: Workspace, move: () => void): void {
  let hasMoved = false
  const go = (): void => {
    if (hasMoved) return
    hasMoved = true
    workspace.beforeNextKey = undefined
    clearTimeout(timer)
    unsubscribe()
    move()
  }
  const timer = setTimeout(go, ANSWER_PATIENCE)
  const unsubscribe = workspace.note.store.subscribe((now, before) => {
    if (now.note !== before.note) requestAnimationFrame(() => requestAnimationFrame(go))
  })
  workspace.beforeNextKey = () => flushSync(go)
}

function hasCode(text: string): boolean {
  return text.slice(parsePrefix(text).start).trim() !== ''
}

export async function moveParagraph(workspace: Workspace, paragraphId: string, index: number): Promise<void> {
  if (index < 0 || index >= workspace.paragraphs.length) return
  const focused = document.activeElement
  await workspace.note.ask('paragraph:move', { paragraphId, index })
  // Moving an element takes its focus away.
  requestAnimationFrame(() => focused instanceof HTMLElement && focused.focus())
}

export async function removeParagraph(workspace: Workspace, paragraphId: string): Promise<void> {
  const index = workspace.indexOf(paragraphId)
  await workspace.note.ask('paragraph:remove', { paragraphId })
  lastRemoved.set(workspace, [...(lastRemoved.get(workspace) ?? []), paragraphId])
  workspace.focus((workspace.paragraphs[index] ?? workspace.paragraphs.at(-1))?.id, 'frame')
  const undo = { label: 'Undo', onClick: () => attempt(undoRemove(workspace, paragraphId)) }
  toast('Paragraph deleted', { id: paragraphId, action: undo, duration: 10_000 })
}

export async function undoRemove(
  workspace: Workspace,
  paragraphId = lastRemoved.get(workspace)?.at(-1),
): Promise<void> {
  if (paragraphId === undefined) throw new Error('No paragraph has been deleted on this page.')
  lastRemoved.set(workspace, lastRemoved.get(workspace)?.filter((id) => id !== paragraphId) ?? [])
  toast.dismiss(paragraphId)
  await workspace.note.ask('paragraph:undo-remove', { paragraphId })
  workspace.focus(paragraphId, 'frame')
}

/** Puts code in a new paragraph below the active one, or at the end, and runs it. */
export async function addAndRun(workspace: Workspace, text: string): Promise<void> {
  const { note, active, paragraphs } = workspace
  const index = active ? workspace.indexOf(active.id) + 1 : paragraphs.length
  const { paragraphId } = await note.ask('paragraph:add', { index, text })
  workspace.focus(paragraphId, 'end')
  await note.ask('paragraph:run', { paragraphId })
}
