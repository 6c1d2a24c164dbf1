import { Clock, Copy, Ellipsis, FilePlus, FileText, Folder, FolderOpen, Pencil, Trash2, Undo2 } from 'lucide-react'
import Link from 'next/link'
import { useRouter } from 'next/navigation'
import { useState, type ReactNode } from 'react'
import { nameOf } from '../../notebook/note'
import type { NoteSummary } from '../../notebook/socket-messages'
import { request } from '../connection/socket'
import { Button, IconButton } from '../ui/button'
import { attempt } from '../ui/failures'
import { Menu, MenuItem } from '../ui/menu'
import { EmptyState, Spinner } from '../ui/notices'
import { formatAgo, formatCount, formatMoment } from '../ui/quantities'
import { createNoteIn, deleteNotes, noteAddress, renameFolder, renameNote, trashNote } from './note-actions'
import { treeRows } from './note-tree'

const rowStyle = 'reveals hover:bg-hover flex h-9 items-center gap-1 rounded-md pr-1'
const nameStyle = 'flex h-full min-w-0 flex-1 items-center gap-2 rounded-md px-2.5 text-left'

export function NoteList({ notes }: { notes: NoteSummary[] }): ReactNode {
  const router = useRouter()
  const [closed, setClosed] = useState<string[]>([])
  return (
    <ul aria-label="Notes">
      {treeRows(notes, new Set(closed)).map((row) => {
        const indent = { marginLeft: row.depth * 20 }
        if (row.kind === 'note') {
          return (
            <li key={row.note.id} className={rowStyle} style={indent}>
              <NoteRow note={row.note} />
            </li>
          )
        }
        const { path } = row
        const open = !closed.includes(path)
        const Icon = open ? FolderOpen : Folder
        return (
          <li key={`${path}/`} className={rowStyle} style={indent}>
            <button
              aria-expanded={open}
              className={nameStyle}
              onClick={() => setClosed(open ? [...closed, path] : closed.filter((other) => other !== path))}
            >
              <Icon className="text-accent" />
              <span className="flex-1 truncate font-medium">{nameOf(path)}</span>
              <span className="text-muted text-xs">{formatCount(row.notes, 'note')}</span>
            </button>
            <Menu
              trigger={
                <IconButton icon={Ellipsis} label={`Actions for the folder ${nameOf(path)}`} className="revealed" />
              }
            >
              <MenuItem
                icon={FilePlus}
                onSelect={() => attempt(createNoteIn(path).then((id) => id && router.push(noteAddress(id))))}
              >
                New note here…
              </MenuItem>
              <MenuItem icon={Pencil} onSelect={() => attempt(renameFolder(path))}>
                Rename or move…
              </MenuItem>
            </Menu>
          </li>
        )
      })}
    </ul>
  )
}

function NoteRow({ note }: { note: NoteSummary }): ReactNode {
  const { id, path, running, scheduled, role, updatedAt } = note
  return (
    <>
      <Link href={noteAddress(id)} prefetch={false} className={nameStyle}>
        {running ? <Spinner label="Running" /> : <FileText className="text-muted" />}
        <span className="truncate">{nameOf(path)}</span>
        {scheduled && <Clock role="img" aria-label="Scheduled" className="text-muted" />}
        {role !== 'owner' && <span className="text-muted text-2xs rounded-full border px-1.5">{role}</span>}
        <span className="text-muted ml-auto flex-none text-xs" title={formatMoment(updatedAt)}>
          {formatAgo(updatedAt)}
        </span>
      </Link>
      <Menu trigger={<IconButton icon={Ellipsis} label={`Actions for ${nameOf(path)}`} className="revealed" />}>
        <MenuItem icon={Pencil} disabled={role !== 'owner'} onSelect={() => attempt(renameNote(note))}>
          Rename or move…
        </MenuItem>
        <MenuItem icon={Copy} onSelect={() => attempt(request('note:clone', { noteId: id }))}>
          Clone
        </MenuItem>
        <MenuItem icon={Trash2} danger disabled={role !== 'owner'} onSelect={() => attempt(trashNote(note))}>
          Move to the trash
        </MenuItem>
      </Menu>
    </>
  )
}

export function Trash({ notes }: { notes: NoteSummary[] }): ReactNode {
  if (notes.length === 0) {
    return (
      <EmptyState icon={Trash2} title="The trash is empty">
        A note that you move here can be restored until you delete it for good.
      </EmptyState>
    )
  }
  return (
    <>
      <ul aria-label="Trash">
        {notes.map((note) => (
          <li key={note.id} className={rowStyle}>
            <span className={nameStyle}>
              <FileText className="text-muted" />
              <span className="truncate">{note.path}</span>
            </span>
            <Button small icon={Undo2} onClick={() => attempt(request('note:restore', { noteId: note.id }))}>
              Restore
            </Button>
            <IconButton
              icon={Trash2}
              label={`Delete ${nameOf(note.path)} for good`}
              onClick={() => attempt(deleteNotes([note]))}
            />
          </li>
        ))}
      </ul>
      <div className="mt-1 flex justify-end border-t p-1 pt-2">
        <Button small tone="danger" onClick={() => attempt(deleteNotes(notes))}>
          Empty the trash
        </Button>
      </div>
    </>
  )
}
