import type { FormValues } from '../../notebook/form'
import { parsePrefix } from '../../notebook/prefix'
import type { User } from '../../notebook/sharing'
import type { Launcher } from '../kernel/launcher'
import { noSandbox, type Outcome } from '../run/paragraph-run'
import type { LiveNote } from './live-note'

export interface Asked {
  /** With none, the whole note. */
  paragraphIds?: string[]
  params?: FormValues
}

/** Queues paragraphs for a user whose role has been checked. It refuses at once, or gives the outcome later. */
export function startRun(
  launcher: Launcher,
  live: LiveNote,
  user: User,
  { paragraphIds, params }: Asked,
): Promise<Outcome> {
  const paragraphs = paragraphIds?.map((id) => live.paragraph(id)) ?? live.note.paragraphs
  const markdownOnly = !launcher.mayRunCode(user)
  if (markdownOnly && paragraphs.some(({ text }) => text.trim() !== '' && parsePrefix(text).language !== 'md'))
    throw noSandbox()
  return live.queue.run(paragraphIds, { by: user.name, params, markdownOnly })
}
