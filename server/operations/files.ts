import { listFiles, requireFile, type WorkingFolder } from '../files/working-folder'
import { noSandbox } from '../run/paragraph-run'
import type { Family, NoteCall } from './operation'

/** The folder of the note's kernel, for someone who could reach it with code too. */
export function workingFolderOf({ launcher, live, user }: NoteCall): WorkingFolder {
  if (!launcher.mayRunCode(user)) throw noSandbox()
  return launcher.workingFolderOf(live.access.ownerId)
}

export const fileOperations: Family<'file'> = {
  'files:list': { needs: 'writer', run: (call, { folder }) => listFiles(workingFolderOf(call), folder) },

  'files:preview': {
    needs: 'writer',
    run: async (call, { path }) => {
      await requireFile(workingFolderOf(call), path)
      const { kernel } = call.live.queue
      const [table, warnings] = await kernel.inTurn(() =>
        kernel.use((session) => session.requestWithWarnings({ kind: 'file', path })),
      )
      return { table, warnings }
    },
  },
}
