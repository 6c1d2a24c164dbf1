import clsx from 'clsx'
import { Clock, Download, Ellipsis, PanelLeft, Play, Search, Share2, Square } from 'lucide-react'
import type { ReactNode } from 'react'
import { isBusy, nameOf } from '../../notebook/note'
import { EnginePicker } from '../clusters/engine-picker'
import { CommandItems } from '../commands/command-items'
import { perform } from '../commands/command'
import { NOTE_COMMANDS as commands } from '../commands/note-commands'
import { useConnection } from '../connection/socket'
import { HomeLink, OfflineBadge, TopBar } from '../home/home-bar'
import { Avatar } from '../sharing/avatar'
import { Button, IconButton } from '../ui/button'
import { attempt } from '../ui/failures'
import { InlineInput } from '../ui/inline-input'
import { Menu, MenuLabel, MenuSeparator, Submenu } from '../ui/menu'
import { useDebounced } from '../ui/use-debounced'
import { useMay, useNoteState, useViewState, useWorkspace } from './workspace'

const KERNEL = {
  none: { label: 'No kernel', detail: 'A kernel starts with the first run.', dot: 'border border-muted' },
  starting: { label: 'Starting', detail: 'The kernel is starting.', dot: 'bg-warning' },
  idle: { label: 'Kernel idle', detail: 'A restart forgets all variables, views and cached data.', dot: 'bg-success' },
  busy: {
    label: 'Kernel busy',
    detail: 'A restart stops the run and forgets all variables.',
    dot: 'animate-pulse bg-accent',
  },
}

export function NoteBar({ path }: { path: string }): ReactNode {
  const workspace = useWorkspace()
  const role = useNoteState((state) => state.role)
  const schedule = useNoteState(({ note }) => note?.schedule)
  const report = useViewState((view) => view.report)
  const [mayRun, owns] = [useMay('runner'), useMay('owner')]
  const name = nameOf(path)
  const folder = path.slice(0, path.length - name.length)
  const click = (command: keyof typeof commands) => (): void => perform(commands[command], workspace)

  return (
    <TopBar>
      <HomeLink />
      <IconButton icon={PanelLeft} label="Side panel" className="md:hidden" onClick={click('panel')} />
      {folder && (
        <span className="text-muted max-w-64 truncate pl-2 max-md:hidden">{folder.replaceAll('/', ' / ')}</span>
      )}
      <InlineInput
        aria-label="Name of the note"
        value={name}
        readOnly={!owns}
        onCommit={(next) => attempt(workspace.note.ask('note:rename', { path: folder + next }))}
        className="field-sizing-content max-w-md text-[14px] font-semibold"
      />
      <SaveStatus />
      {!owns && <span className="text-muted text-2xs rounded-full border px-1.5 max-sm:hidden">{role}</span>}
      <div className="flex-1" />
      <OfflineBadge />
      <RunPointer />
      <People />
      {report && (
        <Button small onClick={click('report')}>
          Back to the code
        </Button>
      )}
      {schedule && (
        <Button tone="quiet" icon={Clock} className="max-lg:hidden" onClick={click('schedule')}>
          {schedule.enabled ? 'Scheduled' : 'Schedule off'}
        </Button>
      )}
      <EnginePicker />
      {mayRun && <KernelMenu />}
      <IconButton
        icon={Search}
        label={commands.palette.label}
        keys={commands.palette.keys}
        className="max-sm:hidden"
        onClick={click('palette')}
      />
      {owns && (
        <Button icon={Share2} className="max-sm:hidden" onClick={click('share')}>
          Share
        </Button>
      )}
      {mayRun && <RunAllButton />}
      <Menu trigger={<IconButton icon={Ellipsis} label="Note actions" />}>
        <CommandItems commands={[commands.report, commands.clearAll]} />
        <MenuSeparator />
        <CommandItems commands={[commands.share, commands.revisions, commands.schedule]} />
        <Submenu icon={Download} label="Export">
          <CommandItems
            commands={[commands.zpln, commands.ipynb, commands.markdown, commands.html, commands.htmlWithoutCode]}
          />
        </Submenu>
        <CommandItems commands={[commands.rename, commands.clone, commands.trash]} />
        <MenuSeparator />
        <CommandItems commands={[commands.theme, commands.palette, commands.shortcuts]} />
      </Menu>
    </TopBar>
  )
}

function KernelMenu(): ReactNode {
  const kernel = KERNEL[useNoteState((state) => state.kernel)]
  return (
    <Menu
      trigger={
        <Button tone="quiet" className="font-normal">
          <span className={clsx('size-2 rounded-full', kernel.dot)} />
          <span className="w-18 text-left text-xs max-sm:sr-only">{kernel.label}</span>
        </Button>
      }
    >
      <MenuLabel>{kernel.detail}</MenuLabel>
      <CommandItems commands={[commands.restart, commands.restartAndRun]} />
    </Menu>
  )
}

function RunAllButton(): ReactNode {
  const workspace = useWorkspace()
  const busy = useNoteState(({ note }) => note?.paragraphs.some(isBusy))
  return (
    <Button
      tone={busy ? 'plain' : 'primary'}
      icon={busy ? Square : Play}
      className="sm:w-22"
      onClick={() => perform(busy ? commands.cancelAll : commands.runAll, workspace)}
    >
      <span className="max-sm:sr-only">{busy ? 'Stop all' : 'Run all'}</span>
    </Button>
  )
}

function SaveStatus(): ReactNode {
  const failed = useNoteState(({ text, storageFault }) => Boolean(storageFault ?? text.fault))
  const offline = useConnection(({ status }) => status === 'offline')
  const lastEdit = useNoteState(({ text }) => text)
  // "Saved" comes back only once typing rests, so that it does not flicker with each key.
  const lingering = useDebounced(lastEdit, 400) !== lastEdit
  const unsaved = failed || (lastEdit.pending && offline)
  if (!useMay('writer')) return null
  return (
    <span className={clsx('flex-none text-xs', unsaved ? 'text-danger font-medium' : 'text-muted max-sm:hidden')}>
      {unsaved ? 'Not saved' : lastEdit.pending || lingering ? 'Saving…' : 'Saved'}
    </span>
  )
}

/** Leads to the paragraph that is running, or else to the first that failed: in a long note, it may be far away. */
function RunPointer(): ReactNode {
  const workspace = useWorkspace()
  const running = useNoteState(({ note }) => note?.paragraphs.findIndex(({ status }) => status === 'RUNNING') ?? -1)
  const failed = useNoteState(({ note }) => note?.paragraphs.findIndex(({ status }) => status === 'ERROR') ?? -1)
  const index = running >= 0 ? running : failed
  if (index < 0) return null
  return (
    <Button
      small
      tone="quiet"
      className={clsx('font-normal max-md:hidden', running < 0 && 'text-danger!')}
      onClick={() => workspace.focus(workspace.paragraphs[index].id, 'frame')}
    >
      Paragraph {index + 1} {running < 0 ? 'failed' : 'is running'}
    </Button>
  )
}

function People(): ReactNode {
  const workspace = useWorkspace()
  const peers = useNoteState((state) => state.peers)
  const others = [...new Map(peers.map((peer) => [peer.userId, peer])).values()]
  if (others.length === 0) return null
  return (
    <div role="group" aria-label="Also here" className="mr-1 flex flex-none items-center gap-0.5">
      {others.slice(0, 5).map((peer) => (
        <button
          key={peer.userId}
          aria-label={`Go to ${peer.name}`}
          className="rounded-full"
          onClick={() => workspace.focus(peer.paragraphId, 'frame')}
        >
          <Avatar peer={peer} />
        </button>
      ))}
      {others.length > 5 && <span className="text-muted text-xs">+{others.length - 5}</span>}
    </div>
  )
}
