import type { ReactNode } from 'react'
import type { Paragraph } from '../../notebook/note'
import { codeOf, parsePrefix } from '../../notebook/prefix'
import { useConnection } from '../connection/socket'
import { CodeEditor } from '../editor/code-editor'
import type { CompletionContext } from '../editor/completion-context'
import { useMay, useWorkspace, type Workspace } from '../note/workspace'

/** Completion goes on with the tables that it knows if the kernel takes longer than this to list them. */
const INVENTORY_PATIENCE = 1500

interface ParagraphCodeProps {
  paragraph: Paragraph
  number: number
  active: boolean
  focus?: 'start' | 'end'
}

export function ParagraphCode({
  paragraph: { id, config, outputs },
  number,
  active,
  focus,
}: ParagraphCodeProps): ReactNode {
  const workspace = useWorkspace()
  const maxLength = useConnection(({ session }) => session?.limits.paragraphText ?? Infinity)
  const leave = (way: 'out' | 'up' | 'down'): void => {
    const neighbour = workspace.paragraphs[workspace.indexOf(id) + (way === 'up' ? -1 : 1)]
    if (way === 'out') workspace.focus(id, 'frame')
    else workspace.focus(neighbour?.id, way === 'up' ? 'end' : 'start')
  }
  return (
    <CodeEditor
      text={workspace.note.textOf(id)}
      awareness={workspace.note.awareness}
      completion={completionContext(workspace, id)}
      label={`Code of paragraph ${number}`}
      scala={config.scala}
      maxLength={maxLength}
      readOnly={!useMay('writer')}
      lineNumbers={config.lineNumbers}
      error={outputs.find((output) => output.kind === 'error')}
      active={active}
      focus={focus}
      onFocused={() => workspace.view.setState({ focus: undefined })}
      onLeave={leave}
    />
  )
}

function completionContext(workspace: Workspace, paragraphId: string): CompletionContext {
  const { note } = workspace
  return {
    earlier: (language) =>
      workspace.paragraphs.slice(0, workspace.indexOf(paragraphId)).flatMap(({ id, config }) => {
        const text = note.textOf(id).toString()
        const prefixed = parsePrefix(text, config.scala)
        return prefixed.language === language && config.enabled ? [codeOf(text, prefixed)] : []
      }),
    completePython: (code) => note.ask('kernel:complete', { code }).catch(() => null),
    async tables() {
      await Promise.race([note.refreshInventory(), new Promise((resolve) => setTimeout(resolve, INVENTORY_PATIENCE))])
      return note.state.inventory.tables
    },
  }
}
