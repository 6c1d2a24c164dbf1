import { Command as Palette } from 'cmdk'
import { FileText } from 'lucide-react'
import type { ReactNode } from 'react'
import { noteAddress } from '../home/note-actions'
import { useNotes } from '../home/use-notes'
import { useWorkspace } from '../note/workspace'
import { Dialog } from '../ui/dialog'
import { Keys } from '../ui/keys'
import { perform, type Command } from './command'
import { NOTE_COMMANDS } from './note-commands'
import { PARAGRAPH_COMMANDS } from './paragraph-commands'

export function CommandPalette({ onClose }: { onClose: () => void }): ReactNode {
  const workspace = useWorkspace()
  const notes = useNotes().value?.filter(({ id, trashed }) => !trashed && id !== workspace.note.id) ?? []
  const group = (heading: string, commands: Command[]): ReactNode => (
    <Palette.Group heading={<span className="caption block px-2 pt-2 pb-1">{heading}</span>}>
      {commands
        .filter((command) => workspace.note.may(command.needs) && command !== NOTE_COMMANDS.palette)
        .map((command) => (
          <Palette.Item
            key={command.label}
            value={`${command.label} ${heading}`}
            className="menu-item"
            onSelect={() => {
              onClose()
              perform(command, workspace)
            }}
          >
            <command.icon className="text-muted" />
            <span className="flex-1">{command.label}</span>
            {command.keys && <Keys keys={command.keys} />}
          </Palette.Item>
        ))}
    </Palette.Group>
  )
  return (
    <Dialog title="Commands and notes" bare onClose={onClose}>
      <Palette label="Commands and notes" loop vimBindings={false}>
        <Palette.Input
          placeholder="Type a command, or the name of a note"
          className="w-full border-b px-4 py-3 text-[14px] outline-none"
        />
        <Palette.List tabIndex={0} className="max-h-96 overflow-y-auto p-1.5">
          <Palette.Empty className="text-muted p-6 text-center">Nothing matches. Try another word.</Palette.Empty>
          {workspace.active && group('Paragraph', Object.values(PARAGRAPH_COMMANDS))}
          {group('Note', Object.values(NOTE_COMMANDS))}
          {notes.length > 0 && (
            <Palette.Group heading={<span className="caption block px-2 pt-2 pb-1">Open a note</span>}>
              {notes.map(({ id, path }) => (
                <Palette.Item
                  key={id}
                  value={`${path} ${id}`}
                  className="menu-item"
                  onSelect={() => workspace.navigate(noteAddress(id))}
                >
                  <FileText className="text-muted" />
                  <span className="truncate">{path}</span>
                </Palette.Item>
              ))}
            </Palette.Group>
          )}
        </Palette.List>
      </Palette>
    </Dialog>
  )
}
