import type { LucideIcon } from 'lucide-react'
import type { Paragraph } from '../../notebook/note'
import type { Role } from '../../notebook/sharing'
import type { Workspace } from '../note/workspace'
import { attempt } from '../ui/failures'

/** Something that a user can do. Menus, the palette, the keys and the help sheet all come from these. */
export interface Command {
  label: string
  /** A more exact label for a menu, such as "Hide the code" for "Show or hide the code". */
  labelFor?: (paragraph: Paragraph) => string
  icon: LucideIcon
  keys?: string
  needs: Role
  danger?: boolean
  run: (workspace: Workspace) => unknown
}

export function perform(command: Command, workspace: Workspace): void {
  if (workspace.note.may(command.needs)) attempt(Promise.resolve(command.run(workspace)))
}
