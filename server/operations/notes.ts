import { createParagraph } from '../../notebook/note'
import type { LiveNote } from '../notes/live-note'
import { checkedPath, UNTITLED } from '../notes/paths'
import { startRun } from '../notes/running'
import { searchNotes } from '../notes/search'
import { Refusal } from '../refusal'
import { listComments } from '../storage/comments'
import { readRevision } from '../storage/revisions'
import type { Family } from './operation'
import { runForNewChoice } from './paragraphs'

export const noteOperations: Family<'note' | 'folder'> = {
  'notes:list': { needs: 'user', run: ({ library, user }) => library.list(user) },

  'notes:search': {
    needs: 'user',
    run: async ({ db, library, user }, { query }) => searchNotes(db, await library.list(user), query),
  },

  'note:create': {
    needs: 'user',
    run: async ({ library, user }, { path }) => {
      const blank = { path: UNTITLED, paragraphs: [createParagraph()], forms: [], params: {} }
      return { noteId: await library.create(user.id, blank, path?.trim() || undefined) }
    },
  },

  'note:open': {
    needs: 'reader',
    run: async ({ db, library, user, client }, { noteId }) => {
      const comments = await listComments(db, noteId)
      // The copy and the subscription are made in one step, so that no event falls between them.
      const { live, role } = await library.open(user, noteId, 'reader')
      live.flush()
      client?.watch(live, role)
      const { status: kernel, cluster } = live.queue.kernel
      return { note: live.note, text: live.text.state, role, kernel, cluster, comments }
    },
  },

  'note:close': { needs: 'reader', run: ({ client, live }) => client?.unwatch(live.id) },

  'note:rename': {
    needs: 'owner',
    run: ({ library, live }, { path }) => library.rename(live.access.ownerId, new Map([[live, path]])),
  },

  'note:clone': {
    needs: 'reader',
    run: async ({ db, library, live, user }, { path, revisionId }) => {
      const source = revisionId ? await readRevision(db, live.id, revisionId) : live.note
      const copy = { ...source, path: `${live.note.path} copy`, engine: live.note.engine }
      return { noteId: await library.create(user.id, copy, path) }
    },
  },

  'note:trash': {
    needs: 'owner',
    run: async ({ library, schedules, live, recheckRights }) => {
      await library.move(live, { trashed: true })
      schedules.set(live.id, undefined)
      await recheckRights()
      await live.queue.stop('was stopped because its note went to the trash')
    },
  },

  'note:restore': {
    needs: 'owner',
    run: async ({ library, schedules, live }) => {
      await library.move(live, { trashed: false })
      schedules.set(live.id, live.note.schedule)
    },
  },

  'note:delete': {
    needs: 'owner',
    run: async ({ library, schedules, live, recheckRights }) => {
      schedules.set(live.id, undefined)
      await library.delete(live)
      await recheckRights()
    },
  },

  'note:run': {
    needs: 'runner',
    run: ({ launcher, live, user }, { paragraphIds }) => void startRun(launcher, live, user, { paragraphIds }),
  },

  'note:cancel': { needs: 'runner', run: ({ live }) => live.queue.cancelAll() },

  'note:clear': {
    needs: 'writer',
    run: ({ live }) => {
      // Clearing Markdown whose source is hidden would leave nothing to see.
      const results = live.note.paragraphs.filter(({ outputs }) => outputs[0]?.kind !== 'markdown')
      for (const { id } of results) live.applyTo(id, { type: 'cleared' })
    },
  },

  'note:params': {
    needs: 'runner',
    run: (call, { params }) => {
      const { forms } = call.live.queue
      const choices = forms.setValues(undefined, params).filter(({ options }) => options)
      const users = new Set(choices.flatMap((form) => forms.usersOf(form)))
      runForNewChoice(
        call,
        call.live.note.paragraphs.filter((paragraph) => users.has(paragraph)),
      )
    },
  },

  'folder:rename': {
    needs: 'user',
    run: async ({ db, library, user }, { from, to }) => {
      const folder = `${checkedPath(from)}/`
      const own = await db.note.findMany({
        where: { ownerId: user.id, trashed: false },
        select: { id: true, path: true },
      })
      const paths = new Map<LiveNote, string>()
      for (const { id, path } of own.filter(({ path }) => path.startsWith(folder))) {
        paths.set((await library.open(user, id, 'owner')).live, `${to}/${path.slice(folder.length)}`)
      }
      if (paths.size === 0) throw new Refusal('not-found', `You have no notes of your own in ${from}.`)
      await library.rename(user.id, paths)
    },
  },
}
