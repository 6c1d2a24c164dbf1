import { ArrowLeft, NotebookPen, Plus, Trash2, Upload } from 'lucide-react'
import { useRouter } from 'next/navigation'
import { useState, type ReactNode } from 'react'
import { request } from '../connection/socket'
import { Answered } from '../ui/answered'
import { Button } from '../ui/button'
import { DropZone } from '../ui/drop-zone'
import { attempt } from '../ui/failures'
import { pickFiles } from '../ui/hand-over'
import { EmptyState } from '../ui/notices'
import { SearchField } from '../ui/search-field'
import { useDebounced } from '../ui/use-debounced'
import { HomeBar } from './home-bar'
import { importNotes, noteAddress } from './note-actions'
import { NoteList, Trash } from './note-list'
import { SearchResults } from './search-results'
import { useNotes } from './use-notes'

export function HomePage(): ReactNode {
  const router = useRouter()
  const notes = useNotes()
  const [typed, setTyped] = useState('')
  const [inTrash, setInTrash] = useState(false)
  const query = useDebounced(typed.trim(), 150)
  const trashed = notes.value?.filter((note) => note.trashed) ?? []

  const create = async (): Promise<void> => router.push(noteAddress((await request('note:create', {})).noteId))
  const bringIn = async (files: File[]): Promise<void> => {
    const ids = await importNotes(files)
    if (files.length === 1 && ids.length === 1) router.push(noteAddress(ids[0]))
  }
  const list = (
    <Answered answer={notes}>
      {(all) => {
        if (inTrash) return <Trash notes={trashed} />
        if (all.length > trashed.length) return <NoteList notes={all.filter((note) => !note.trashed)} />
        return (
          <EmptyState icon={NotebookPen} title="No notes yet">
            Make a new note, or drop a Zeppelin or Jupyter file here to import it.
          </EmptyState>
        )
      }}
    </Answered>
  )

  return (
    <DropZone
      hint="Drop to import: .zpln, note.json, .ipynb or .md"
      className="min-h-dvh"
      onFiles={(files) => attempt(bringIn(files))}
    >
      <title>Notes · Gondola</title>
      <HomeBar />
      <main className="mx-auto grid max-w-3xl grid-cols-1 gap-3 px-3 py-6 sm:py-10">
        <div className="flex items-center gap-2">
          <h1 className="flex-1 text-xl font-semibold tracking-tight">{inTrash ? 'Trash' : 'Notes'}</h1>
          <Button icon={Upload} onClick={() => attempt(pickFiles('.zpln,.json,.ipynb,.md').then(bringIn))}>
            Import
          </Button>
          <Button tone="primary" icon={Plus} onClick={() => attempt(create())}>
            New note
          </Button>
        </div>
        <SearchField
          label="Search notes"
          placeholder="Search names, titles and code"
          value={typed}
          onChange={setTyped}
        />
        <div className="bg-surface rounded-lg border p-1">{query ? <SearchResults query={query} /> : list}</div>
        <Button
          tone="quiet"
          icon={inTrash ? ArrowLeft : Trash2}
          className="justify-self-start"
          onClick={() => setInTrash(!inTrash)}
        >
          {inTrash ? 'Back to notes' : `Trash${trashed.length > 0 ? ` (${trashed.length})` : ''}`}
        </Button>
      </main>
    </DropZone>
  )
}
