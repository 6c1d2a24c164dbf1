import { listFiles, type WorkingFolder } from '../files/working-folder'
import { noSandbox } from '../run/paragraph-run'
import type { Family, NoteCall } from './operation'

/** The folder of the note's kernel, for someone who could reach it with code too. */
export function workingFolderOf({ launcher, live, user }: NoteCall): WorkingFolder {
  if (!launcher.mayRunCode(user)) throw noSandbox()
  return launcher.workingFolderOf(live.access.ownerId)
}

export const fileOperations: Family<'file'> = {
  'files:list': { needs: 'writer', run: (call, { folder }) => listFiles(workingFolderOf(call), folder) },
}
