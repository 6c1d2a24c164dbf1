import type { ReactNode } from 'react'
import { useWorkspace } from '../note/workspace'
import { MenuItem } from '../ui/menu'
import { perform, type Command } from './command'

/** Menu items for those of the commands that the user has the right to. */
export function CommandItems({ commands }: { commands: Command[] }): ReactNode {
  const workspace = useWorkspace()
  const { active, note } = workspace
  return commands
    .filter(({ needs }) => note.may(needs))
    .map((command) => (
      <MenuItem
        key={command.label}
        icon={command.icon}
        keys={command.keys}
        danger={command.danger}
        onSelect={() => perform(command, workspace)}
      >
        {(active && command.labelFor?.(active)) ?? command.label}
      </MenuItem>
    ))
}
