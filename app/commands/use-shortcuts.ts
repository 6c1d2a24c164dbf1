import { useEffect } from 'react'
import { useWorkspace } from '../note/workspace'
import { matchesKeys } from '../ui/key-combinations'
import { perform, type Command } from './command'
import { NOTE_COMMANDS } from './note-commands'
import { PARAGRAPH_COMMANDS } from './paragraph-commands'

const COMMANDS: Command[] = [...Object.values(PARAGRAPH_COMMANDS), ...Object.values(NOTE_COMMANDS)]

export function useShortcuts(): void {
  const workspace = useWorkspace()
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      workspace.beforeNextKey?.()
      const target = event.target as Element
      const command = COMMANDS.find(({ keys }) => keys && matchesKeys(event, keys))
      if (!command || event.isComposing || target.closest('[role=dialog], [role=menu], aside form, .find-widget'))
        return
      if (command.keys === '?' && target.closest('input, textarea')) return
      // In a table, arrows with Ctrl and Shift select cells.
      if (event.key.startsWith('Arrow') && target.closest('[role=grid]')) return
      event.preventDefault()
      event.stopPropagation()
      perform(command, workspace)
    }
    // Captured, so that Monaco's own keys do not get there first.
    addEventListener('keydown', onKeyDown, true)
    return () => removeEventListener('keydown', onKeyDown, true)
  }, [workspace])
}
