import { nextRunOf } from '../notes/schedules'
import { addRevision, listRevisions, readRevision } from '../storage/revisions'
import type { Family } from './operation'

export const historyOperations: Family<'revision' | 'schedule'> = {
  'revisions:list': { needs: 'reader', run: ({ db, live }) => listRevisions(db, live.id) },

  'revision:create': {
    needs: 'writer',
    run: async ({ db, live, user }, { message }) => ({
      revisionId: await addRevision(db, live.note, { message, automatic: false, author: user.name }),
    }),
  },

  'revision:get': { needs: 'reader', run: ({ db, live }, { revisionId }) => readRevision(db, live.id, revisionId) },

  'revision:restore': {
    needs: 'writer',
    run: async ({ db, live, user }, { revisionId }) => {
      const revision = await readRevision(db, live.id, revisionId)
      await addRevision(db, live.note, { message: 'Before a restore', automatic: true, author: user.name })
      live.replaceWith(revision)
    },
  },

  'schedule:set': {
    // A schedule runs as the owner.
    needs: 'owner',
    run: async ({ library, schedules, live }, { schedule }) => {
      if (schedule) nextRunOf(schedule.cron)
      live.apply({ type: 'changed', patch: { schedule } })
      schedules.set(live.id, live.access.trashed ? undefined : live.note.schedule)
      await library.saveListed(live)
    },
  },

  'schedule:runs': { needs: 'reader', run: ({ schedules, live }) => schedules.runs(live.id) },
}
