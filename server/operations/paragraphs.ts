import type { FormValues } from '../../notebook/form'
import { createParagraph, newParagraphId, type Paragraph } from '../../notebook/note'
import { includesRole } from '../../notebook/sharing'
import { startRun } from '../notes/running'
import { Refusal } from '../refusal'
import type { Outcome } from '../run/paragraph-run'
import { atRest } from '../storage/note-rows'
import type { Family, NoteCall } from './operation'

/** Queues one paragraph, and gives a promise of its end. */
export function runParagraph({ launcher, live, user }: NoteCall, id: string, params?: FormValues): Promise<Outcome> {
  if (!live.paragraph(id).config.enabled)
    throw new Refusal('conflict', 'The paragraph is disabled. Enable it to run it.')
  return startRun(launcher, live, user, { paragraphIds: [id], params })
}

/** Runs the paragraphs whose select or checkbox has changed, unless they are set not to. */
export function runForNewChoice({ launcher, live, user }: NoteCall, paragraphs: Paragraph[]): void {
  const willing = paragraphs.filter(({ config }) => config.runOnChange)
  const start = (): Promise<Outcome> => startRun(launcher, live, user, { paragraphIds: willing.map(({ id }) => id) })
  const run = start()
  // A run that is under way has the old value, so another follows it. By then the paragraph may be gone.
  if (willing.some(({ status }) => status === 'RUNNING'))
    run.then((outcome) => (outcome === 'ABORT' ? outcome : start())).catch(() => {})
}

export const paragraphOperations: Family<'paragraph' | 'text' | 'awareness'> = {
  'paragraph:add': {
    needs: 'writer',
    run: ({ live }, { index, text = '', title = '' }) => {
      const paragraph = createParagraph({ text, title, config: { showTitle: title !== '' } })
      live.insert(index, paragraph)
      return { paragraphId: paragraph.id }
    },
  },

  'paragraph:clone': {
    needs: 'writer',
    run: ({ live }, { paragraphId }) => {
      const source = live.paragraph(paragraphId)
      const copy = { ...atRest(source), id: newParagraphId() }
      live.insert(live.note.paragraphs.indexOf(source) + 1, copy)
      return { paragraphId: copy.id }
    },
  },

  'paragraph:move': {
    needs: 'writer',
    run: ({ live }, { paragraphId, index }) => {
      const last = live.note.paragraphs.length - 1
      if (index > last) throw new Refusal('invalid', `The place ${index} is past the last one, which is ${last}.`)
      live.apply({ type: 'moved', paragraphId: live.paragraph(paragraphId).id, index })
    },
  },

  'paragraph:remove': { needs: 'writer', run: ({ live }, { paragraphId }) => live.remove(paragraphId) },

  'paragraph:undo-remove': { needs: 'writer', run: ({ live }, { paragraphId }) => live.undoRemove(paragraphId) },

  'paragraph:edit': {
    needs: 'writer',
    run: ({ live }, { paragraphId, title, config }) => {
      const patch = { title: title ?? live.paragraph(paragraphId).title, config }
      live.applyTo(live.paragraph(paragraphId).id, { type: 'edited', patch })
    },
  },

  'paragraph:params': {
    needs: 'runner',
    run: (call, { paragraphId, params }) => {
      const paragraph = call.live.paragraph(paragraphId)
      if (call.live.queue.forms.setValues(paragraphId, params).some(({ options }) => options))
        runForNewChoice(call, [paragraph])
    },
  },

  'paragraph:run': { needs: 'runner', run: (call, { paragraphId }) => void runParagraph(call, paragraphId) },

  'paragraph:cancel': {
    needs: 'runner',
    run: ({ live }, { paragraphId }) => live.queue.cancel(live.paragraph(paragraphId).id),
  },

  'paragraph:clear': {
    needs: 'writer',
    run: ({ live }, { paragraphId }) => live.applyTo(live.paragraph(paragraphId).id, { type: 'cleared' }),
  },

  'text:update': { needs: 'writer', run: ({ live, client }, { update }) => live.applyTextUpdate(update, client) },

  'awareness:update': {
    needs: 'reader',
    run: ({ live, client, user, role, launcher, library }, { update }) => {
      if (!client || !live.watchers.has(client)) return
      const hasMoved = live.presence.update(client, user, update)
      if (hasMoved && includesRole(role, 'runner') && launcher.mayRunCode(user)) library.expectRun(live)
    },
  },
}
