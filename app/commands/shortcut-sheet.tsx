import type { ReactNode } from 'react'
import { Dialog } from '../ui/dialog'
import { Keys } from '../ui/keys'
import type { Command } from './command'
import { NOTE_COMMANDS } from './note-commands'
import { PARAGRAPH_COMMANDS } from './paragraph-commands'

const SECTIONS: Record<string, Pick<Command, 'label' | 'keys'>[]> = {
  Paragraph: Object.values(PARAGRAPH_COMMANDS),
  Note: Object.values(NOTE_COMMANDS),
  'Moving about': [
    { label: 'Leave the code', keys: 'Escape' },
    { label: 'Edit the code', keys: 'Enter' },
    { label: 'The paragraph above', keys: 'Up' },
    { label: 'The paragraph below', keys: 'Down' },
  ],
  Code: [
    { label: 'Complete', keys: 'Ctrl+.' },
    { label: 'Find and replace', keys: 'Mod+F' },
    { label: 'Comment out', keys: 'Mod+/' },
    { label: 'Undo your own edit', keys: 'Mod+Z' },
  ],
  Table: [
    { label: 'Extend the selection', keys: 'Shift+Down' },
    { label: 'Select all', keys: 'Mod+A' },
    { label: 'Copy', keys: 'Mod+C' },
    { label: 'Open the value', keys: 'Enter' },
    { label: 'The column’s options', keys: 'Tab' },
  ],
}

export function ShortcutSheet({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <Dialog title="Keyboard shortcuts" width="wide" onClose={onClose}>
      <div role="group" aria-label="Shortcuts" tabIndex={0} className="gap-10 outline-none sm:columns-2 lg:columns-3">
        {Object.entries(SECTIONS).map(([title, entries]) => (
          <section key={title} className="mb-4 break-inside-avoid">
            <h3 className="caption mb-1">{title}</h3>
            {entries.map(
              ({ label, keys }) =>
                keys && (
                  <p key={label} className="flex items-center justify-between gap-3 py-0.5">
                    {label}
                    <Keys keys={keys} />
                  </p>
                ),
            )}
          </section>
        ))}
      </div>
    </Dialog>
  )
}
