import { toast } from 'sonner'
import { nameOf } from '../../notebook/note'
import { request } from '../connection/socket'
import { attempt, messageOf } from '../ui/failures'
import { askText, askToConfirm } from '../ui/questions'

interface NoteRef {
  id: string
  path: string
}

export function noteAddress(noteId: string, paragraphId?: string): string {
  return `/notes/${encodeURIComponent(noteId)}${paragraphId ? `#${encodeURIComponent(paragraphId)}` : ''}`
}

export async function renameNote({ id, path }: NoteRef): Promise<void> {
  const next = await askText({
    title: 'Rename or move',
    input: { label: 'Name', value: path },
    detail: 'Slashes make folders, as in Sales/2024/Weekly.',
    action: 'Rename',
  })
  if (next) await request('note:rename', { noteId: id, path: next })
}

/** Gives the new note's id, unless the user thought better of it. */
export async function createNoteIn(folder: string): Promise<string | undefined> {
  const name = await askText({ title: `New note in ${folder}`, input: { label: 'Name' }, action: 'Create' })
  return name ? (await request('note:create', { path: `${folder}/${name}` })).noteId : undefined
}

export async function renameFolder(from: string): Promise<void> {
  const to = await askText({
    title: 'Rename or move the folder',
    input: { label: 'Name', value: from },
    action: 'Rename',
  })
  if (to) await request('folder:rename', { from, to })
}

export async function trashNote({ id, path }: NoteRef): Promise<void> {
  await request('note:trash', { noteId: id })
  const undo = { label: 'Undo', onClick: () => attempt(request('note:restore', { noteId: id })) }
  toast(`“${nameOf(path)}” is in the trash`, { action: undo, duration: 10_000 })
}

export async function deleteNotes(notes: NoteRef[]): Promise<void> {
  const sure = await askToConfirm({
    title: notes.length === 1 ? `Delete “${nameOf(notes[0].path)}”?` : `Delete ${notes.length} notes?`,
    detail: 'Revisions and links go too. This cannot be undone.',
    action: 'Delete for good',
    danger: true,
  })
  if (sure) for (const { id } of notes) await request('note:delete', { noteId: id })
}

/** Gives the ids of the new notes. A file that is refused is reported, and the others go on. */
export async function importNotes(files: File[]): Promise<string[]> {
  const ids: string[] = []
  for (const file of files) {
    try {
      const response = await fetch(`/api/notebook/import?${new URLSearchParams({ fileName: file.name })}`, {
        method: 'POST',
        body: file,
      })
      const { message, body } = await response.json()
      if (!response.ok) throw new Error(message)
      ids.push(body)
    } catch (error) {
      toast.error(`${file.name} was not imported. ${messageOf(error)}`, { duration: 15_000 })
    }
  }
  return ids
}
