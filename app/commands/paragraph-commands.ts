import {
  ArrowDown,
  ArrowDownToLine,
  ArrowUp,
  ArrowUpToLine,
  Ban,
  BetweenHorizontalEnd,
  BetweenHorizontalStart,
  Code,
  Copy,
  Eraser,
  Eye,
  FoldHorizontal,
  Heading,
  Link,
  ListOrdered,
  MessageSquare,
  Play,
  RefreshCw,
  Square,
  StepForward,
  Trash2,
  UnfoldHorizontal,
} from 'lucide-react'
import type { Paragraph } from '../../notebook/note'
import { noteAddress } from '../home/note-actions'
import type { Workspace } from '../note/workspace'
import { copyText } from '../ui/hand-over'
import type { Command } from './command'
import {
  addParagraph,
  configure,
  moveParagraph,
  removeParagraph,
  runAndAdvance,
  runParagraph,
} from './paragraph-actions'

type Look = Pick<Command, 'icon' | 'keys'>
type Switch = 'hideCode' | 'hideOutput' | 'showTitle' | 'lineNumbers' | 'enabled' | 'runOnChange'

/** Makes a command's `run` out of something done to the active paragraph. */
function onActive(act: (workspace: Workspace, paragraph: Paragraph, index: number) => unknown): Command['run'] {
  return (workspace) => workspace.active && act(workspace, workspace.active, workspace.indexOf(workspace.active.id))
}

function toggle(setting: Switch, [turnOn, turnOff]: [string, string], subject: string, look: Look): Command {
  return {
    ...look,
    label: `${turnOn} or ${turnOff.toLowerCase()} ${subject}`,
    labelFor: ({ config }) => `${config[setting] ? turnOff : turnOn} ${subject}`,
    needs: 'writer',
    run: onActive(async (workspace, { id, config }) => {
      await configure(workspace, id, { [setting]: !config[setting] })
      if (setting === 'hideCode') workspace.focus(id, 'end')
    }),
  }
}

function resize(label: string, step: number, look: Look): Command {
  const run = onActive((workspace, { id, config }) =>
    configure(workspace, id, { width: Math.min(12, Math.max(1, config.width + step)) }),
  )
  return { ...look, label, needs: 'writer', run }
}

function runRange(label: string, pick: (paragraphs: Paragraph[], index: number) => Paragraph[], look: Look): Command {
  const run = onActive(({ note, paragraphs }, _paragraph, index) => {
    const paragraphIds = pick(paragraphs, index).map(({ id }) => id)
    return paragraphIds.length > 0 && note.askAfterTyping('note:run', { paragraphIds })
  })
  return { ...look, label, needs: 'runner', run }
}

/** The keys are Zeppelin's. */
export const PARAGRAPH_COMMANDS = {
  runAndAdvance: {
    label: 'Run and go to the next',
    icon: StepForward,
    keys: 'Shift+Enter',
    needs: 'runner',
    run: onActive(runAndAdvance),
  },
  run: { label: 'Run', icon: Play, keys: 'Mod+Enter', needs: 'runner', run: onActive(runParagraph) },
  cancel: {
    label: 'Cancel',
    icon: Square,
    keys: 'Ctrl+Alt+C',
    needs: 'runner',
    run: onActive(({ note }, { id }) => note.ask('paragraph:cancel', { paragraphId: id })),
  },
  runAbove: runRange('Run all above', (all, index) => all.slice(0, index), {
    icon: ArrowUpToLine,
    keys: 'Ctrl+Shift+Up',
  }),
  runBelow: runRange('Run this and all below', (all, index) => all.slice(index), {
    icon: ArrowDownToLine,
    keys: 'Ctrl+Shift+Down',
  }),
  insertAbove: {
    label: 'Insert above',
    icon: BetweenHorizontalStart,
    keys: 'Ctrl+Alt+A',
    needs: 'writer',
    run: onActive((workspace, _paragraph, index) => addParagraph(workspace, index)),
  },
  insertBelow: {
    label: 'Insert below',
    icon: BetweenHorizontalEnd,
    keys: 'Ctrl+Alt+B',
    needs: 'writer',
    run: onActive((workspace, _paragraph, index) => addParagraph(workspace, index + 1)),
  },
  clone: {
    label: 'Clone below',
    icon: Copy,
    keys: 'Ctrl+Shift+C',
    needs: 'writer',
    run: onActive(async (workspace, { id }) => {
      const { paragraphId } = await workspace.note.askAfterTyping('paragraph:clone', { paragraphId: id })
      workspace.focus(paragraphId, 'end')
    }),
  },
  moveUp: {
    label: 'Move up',
    icon: ArrowUp,
    keys: 'Ctrl+Alt+K',
    needs: 'writer',
    run: onActive((workspace, { id }, index) => moveParagraph(workspace, id, index - 1)),
  },
  moveDown: {
    label: 'Move down',
    icon: ArrowDown,
    keys: 'Ctrl+Alt+J',
    needs: 'writer',
    run: onActive((workspace, { id }, index) => moveParagraph(workspace, id, index + 1)),
  },
  title: toggle('showTitle', ['Show', 'Hide'], 'the title', { icon: Heading, keys: 'Ctrl+Alt+T' }),
  code: toggle('hideCode', ['Hide', 'Show'], 'the code', { icon: Code, keys: 'Ctrl+Alt+E' }),
  output: toggle('hideOutput', ['Hide', 'Show'], 'the output', { icon: Eye, keys: 'Ctrl+Alt+O' }),
  lineNumbers: toggle('lineNumbers', ['Show', 'Hide'], 'line numbers', { icon: ListOrdered, keys: 'Ctrl+Alt+M' }),
  enabled: toggle('enabled', ['Enable', 'Disable'], 'running', { icon: Ban, keys: 'Ctrl+Alt+R' }),
  runOnChange: toggle('runOnChange', ['Enable', 'Disable'], 'running when a form changes', { icon: RefreshCw }),
  narrower: resize('Make narrower', -1, { icon: FoldHorizontal, keys: 'Ctrl+Shift+-' }),
  wider: resize('Make wider', 1, { icon: UnfoldHorizontal, keys: 'Ctrl+Shift+=' }),
  comment: {
    label: 'Comment',
    icon: MessageSquare,
    needs: 'reader',
    run: ({ view }) => view.setState({ panel: 'comments' }),
  },
  link: {
    label: 'Copy a link to it',
    icon: Link,
    keys: 'Ctrl+Alt+W',
    needs: 'reader',
    run: onActive(({ note }, { id }) => copyText(location.origin + noteAddress(note.id, id), 'Link')),
  },
  clear: {
    label: 'Clear the output',
    icon: Eraser,
    keys: 'Ctrl+Alt+L',
    needs: 'writer',
    run: onActive(({ note }, { id }) => note.ask('paragraph:clear', { paragraphId: id })),
  },
  remove: {
    label: 'Delete',
    icon: Trash2,
    keys: 'Ctrl+Alt+D',
    needs: 'writer',
    danger: true,
    run: onActive((workspace, { id }) => removeParagraph(workspace, id)),
  },
} satisfies Record<string, Command>
