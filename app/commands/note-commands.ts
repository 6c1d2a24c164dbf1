import {
  BookmarkPlus,
  Clock,
  Copy,
  Download,
  Eraser,
  FilePlus,
  History,
  Keyboard,
  PanelLeft,
  Pencil,
  Play,
  Presentation,
  RotateCcw,
  Search,
  Share2,
  Square,
  SunMoon,
  Trash2,
  Undo2,
} from 'lucide-react'
import { toast } from 'sonner'
import { request } from '../connection/socket'
import { noteAddress, renameNote, trashNote } from '../home/note-actions'
import type { DialogName, Workspace } from '../note/workspace'
import { saveFile } from '../ui/hand-over'
import { askText } from '../ui/questions'
import { toggleTheme } from '../ui/theme'
import type { Command } from './command'
import { undoRemove } from './paragraph-actions'

function opens(dialog: DialogName): Command['run'] {
  return (workspace) => workspace.showDialog(dialog)
}

function exportAs(label: string, query: string): Command {
  const run = ({ note }: Workspace): void => saveFile(`/api/notebook/${encodeURIComponent(note.id)}/file?${query}`)
  return { label: `Export as ${label}`, icon: Download, needs: 'reader', run }
}

export async function nameRevision({ note }: Workspace): Promise<void> {
  const message = await askText({
    title: 'Save a revision',
    input: { label: 'What this version is' },
    detail: 'Your edits are saved as you type. A revision is a version that you can come back to.',
    action: 'Save',
  })
  if (!message) return
  await note.askAfterTyping('revision:create', { message })
  toast('Revision saved')
}

export const NOTE_COMMANDS = {
  runAll: {
    label: 'Run all',
    icon: Play,
    keys: 'Mod+Shift+Enter',
    needs: 'runner',
    run: ({ note }) => note.askAfterTyping('note:run', {}),
  },
  cancelAll: { label: 'Stop all', icon: Square, needs: 'runner', run: ({ note }) => note.ask('note:cancel', {}) },
  restart: {
    label: 'Restart the kernel',
    icon: RotateCcw,
    needs: 'runner',
    run: ({ note }) => note.ask('kernel:restart', {}),
  },
  restartAndRun: {
    label: 'Restart and run all',
    icon: Play,
    needs: 'runner',
    run: ({ note }) => note.ask('kernel:restart', {}).then(() => note.askAfterTyping('note:run', {})),
  },
  clearAll: { label: 'Clear all output', icon: Eraser, needs: 'writer', run: ({ note }) => note.ask('note:clear', {}) },
  undoRemove: {
    label: 'Bring back a deleted paragraph',
    icon: Undo2,
    keys: 'Ctrl+Alt+Z',
    needs: 'writer',
    run: (workspace) => undoRemove(workspace),
  },
  report: {
    label: 'Switch between code and report',
    icon: Presentation,
    needs: 'reader',
    run: (workspace) => workspace.toggleReport(),
  },
  panel: {
    label: 'Open or fold the side panel',
    icon: PanelLeft,
    keys: 'Mod+B',
    needs: 'reader',
    run: ({ view }) => view.setState(({ panel }) => ({ panel: panel ? undefined : 'outline' })),
  },
  share: { label: 'Share…', icon: Share2, needs: 'owner', run: opens('share') },
  saveRevision: { label: 'Save a revision…', icon: BookmarkPlus, keys: 'Mod+S', needs: 'writer', run: nameRevision },
  revisions: { label: 'Revisions…', icon: History, needs: 'reader', run: opens('revisions') },
  schedule: { label: 'Schedule…', icon: Clock, needs: 'reader', run: opens('schedule') },
  zpln: exportAs('Zeppelin (.zpln)', 'format=zpln'),
  ipynb: exportAs('Jupyter (.ipynb)', 'format=ipynb'),
  markdown: exportAs('Markdown (.md)', 'format=md'),
  html: exportAs('HTML with code', 'format=html'),
  htmlWithoutCode: exportAs('HTML without code', 'format=html&code=false'),
  create: {
    label: 'New note',
    icon: FilePlus,
    needs: 'reader',
    run: async ({ navigate }) => navigate(noteAddress((await request('note:create', {})).noteId)),
  },
  rename: { label: 'Rename or move…', icon: Pencil, needs: 'owner', run: ({ note }) => renameNote(note.state.note!) },
  clone: {
    label: 'Clone the note',
    icon: Copy,
    needs: 'reader',
    run: async ({ note, navigate }) => navigate(noteAddress((await note.askAfterTyping('note:clone', {})).noteId)),
  },
  trash: {
    label: 'Move to the trash',
    icon: Trash2,
    needs: 'owner',
    danger: true,
    run: ({ note, navigate }) => trashNote(note.state.note!).then(() => navigate('/')),
  },
  theme: { label: 'Switch between light and dark', icon: SunMoon, needs: 'reader', run: toggleTheme },
  palette: { label: 'Commands and notes', icon: Search, keys: 'Mod+K', needs: 'reader', run: opens('palette') },
  shortcuts: { label: 'Keyboard shortcuts', icon: Keyboard, keys: '?', needs: 'reader', run: opens('shortcuts') },
} satisfies Record<string, Command>
