import { LOCAL_ENGINE } from '../../notebook/note'
import { tryCluster } from '../clusters/try-cluster'
import type { LiveNote } from '../notes/live-note'
import type { Call, Family } from './operation'

function notesOn({ library }: Call, name: string | undefined): LiveNote[] {
  return library.inUse.filter(({ note }) => name !== undefined && note.engine === name)
}

function announce({ library }: Call): void {
  for (const live of library.inUse) live.send('clusters:changed', { noteId: live.id })
}

export const clusterOperations: Family<'cluster' | 'engine'> = {
  'clusters:list': { needs: 'user', run: ({ clusters, user }) => clusters.list(user.admin) },

  'cluster:save': {
    needs: 'admin',
    run: async (call, { name, previous, ...address }) => {
      const changed = await call.clusters.save(name, address, previous)
      const notes = notesOn(call, previous)
      for (const live of notes) live.apply({ type: 'changed', patch: { engine: name } })
      announce(call)
      call.log.info({ cluster: name }, 'cluster saved')
      if (changed)
        await Promise.all(notes.map(({ queue }) => queue.stop('was stopped because its cluster was changed', false)))
      await Promise.all(notes.map(({ saver }) => saver.save()))
    },
  },

  'cluster:remove': {
    needs: 'admin',
    run: async (call, { name }) => {
      await call.clusters.remove(name)
      announce(call)
      call.log.info({ cluster: name }, 'cluster removed')
      await Promise.all(
        notesOn(call, name).map(({ queue }) => queue.stop('was stopped because its cluster was removed')),
      )
    },
  },

  'cluster:test': {
    needs: 'admin',
    run: ({ clusters, launcher, user }, { name, address }) => {
      if (!address) clusters.require(name ?? '')
      const cluster = address ? { name: name ?? 'new', url: clusters.urlFor(address, name) } : clusters.targetOf(name)
      return tryCluster({ ...launcher.launchFor(user.id), cluster })
    },
  },

  'engine:set': {
    // Whoever may write code could send it to any cluster anyway.
    needs: 'writer',
    run: async ({ clusters, settings, live }, { engine }) => {
      if (engine !== null && engine !== LOCAL_ENGINE) clusters.require(engine)
      const usual = settings.remote ? undefined : LOCAL_ENGINE
      const moves = (live.note.engine ?? usual) !== (engine ?? usual)
      live.apply({ type: 'changed', patch: { engine } })
      if (moves) await live.queue.stop("was stopped because the note's engine was changed")
    },
  },
}
