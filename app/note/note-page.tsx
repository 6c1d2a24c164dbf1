import { Plus } from 'lucide-react'
import { useParams, useRouter } from 'next/navigation'
import { useEffect, useMemo, useState, type DragEvent, type ReactNode } from 'react'
import { nameOf, type Note } from '../../notebook/note'
import { ClustersDialog } from '../clusters/clusters-dialog'
import { CommandPalette } from '../commands/command-palette'
import { addParagraph } from '../commands/paragraph-actions'
import { ShortcutSheet } from '../commands/shortcut-sheet'
import { useShortcuts } from '../commands/use-shortcuts'
import { useConnection } from '../connection/socket'
import { LANGUAGES, prefixOf } from '../editor/languages'
import { loadMonaco } from '../editor/load-monaco'
import { RevisionsDialog } from '../history/revisions-dialog'
import { ScheduleDialog } from '../history/schedule-dialog'
import { DeadEnd } from '../home/dead-end'
import { HomeBar } from '../home/home-bar'
import { SidePanel } from '../panel/side-panel'
import { Forms } from '../paragraph/forms'
import { ShareDialog } from '../sharing/share-dialog'
import { Button } from '../ui/button'
import { attempt } from '../ui/failures'
import { Notice } from '../ui/notices'
import { NoteBar } from './note-bar'
import { ParagraphList } from './paragraph-list'
import { useMay, useNoteState, useViewState, useWorkspace, Workspace, WorkspaceContext } from './workspace'

const DIALOGS = {
  palette: CommandPalette,
  shortcuts: ShortcutSheet,
  revisions: RevisionsDialog,
  schedule: ScheduleDialog,
  share: ShareDialog,
  clusters: ClustersDialog,
}

export function NotePage(): ReactNode {
  const { id } = useParams<{ id: string }>()
  const router = useRouter()
  const [workspace, setWorkspace] = useState<Workspace>()
  useEffect(() => {
    const opened = new Workspace(decodeURIComponent(id), router.push)
    setWorkspace(opened)
    // It is fetched while the note opens. If that fails, an editor tries again and reports it.
    loadMonaco().catch(() => {})
    return () => opened.note.close()
  }, [id, router.push])
  return (
    workspace && (
      <WorkspaceContext key={workspace.note.id} value={workspace}>
        <NoteOnceOpen />
      </WorkspaceContext>
    )
  )
}

function NoteOnceOpen(): ReactNode {
  const note = useNoteState((state) => state.note)
  const refusal = useNoteState((state) => state.refusal)
  const hasSession = useConnection(({ session }) => session !== undefined)
  if (refusal) return <DeadEnd title="This note cannot be opened">{refusal}</DeadEnd>
  return note && hasSession ? <OpenedNote note={note} /> : <HomeBar />
}

function OpenedNote({ note }: { note: Note }): ReactNode {
  const workspace = useWorkspace()
  const dialog = useViewState((view) => view.dialog)
  const report = useViewState((view) => view.report)
  const [mayRun, mayWrite] = [useMay('runner'), useMay('writer')]
  const Dialog = dialog && DIALOGS[dialog]
  // The note changes with each event of a run, and these need not be drawn again for that.
  const bar = useMemo(() => <NoteBar path={note.path} />, [note.path])
  const panel = useMemo(() => <SidePanel />, [])
  useShortcuts()
  useEffect(() => {
    const focusLinked = (): void => {
      const linked = workspace.paragraphs.find(({ id }) => `#${encodeURIComponent(id)}` === location.hash)
      const [first, second] = workspace.paragraphs
      if (linked) workspace.focus(linked.id, 'frame')
      else if (first && !second && workspace.note.textOf(first.id).length === 0) workspace.focus(first.id, 'end')
    }
    focusLinked()
    addEventListener('hashchange', focusLinked)
    return () => removeEventListener('hashchange', focusLinked)
  }, [workspace])

  // A file dropped on the note would make the browser leave it. The Files panel opens to take the file instead.
  const offerUpload = (event: DragEvent): void => {
    if (!event.dataTransfer.types.includes('Files')) return
    event.preventDefault()
    event.dataTransfer.dropEffect = 'none'
    if (mayWrite) workspace.view.setState({ panel: 'files' })
  }

  return (
    <>
      <title>{`${nameOf(note.path)} · Gondola`}</title>
      {bar}
      <div className="flex items-start" onDragOver={offerUpload}>
        {panel}
        <main className="mx-auto grid max-w-300 min-w-0 flex-1 grid-cols-1 gap-4 px-2 pt-5 pb-[50vh] sm:px-6 print:p-0">
          <h1 className="sr-only">{nameOf(note.path)}</h1>
          <SaveWarning />
          {note.forms.some(({ hidden }) => !hidden) && (
            <section aria-label="Forms of the note" className="bg-surface rounded-lg border px-4 py-3">
              <Forms
                forms={note.forms}
                values={note.params}
                disabled={!mayRun}
                onChange={(params) => workspace.note.ask('note:params', { params })}
              />
            </section>
          )}
          <ParagraphList paragraphs={note.paragraphs} />
          {mayWrite && !report && (
            <div role="group" aria-label="Add a paragraph" className="flex flex-wrap justify-center gap-1 print:hidden">
              {(['ts', 'python', 'sql', 'md'] as const).map((language) => (
                <Button
                  key={language}
                  tone="quiet"
                  icon={Plus}
                  onClick={() =>
                    attempt(
                      addParagraph(
                        workspace,
                        note.paragraphs.length,
                        language === 'ts' ? '' : `${prefixOf(language)}\n`,
                      ),
                    )
                  }
                >
                  {LANGUAGES[language].label}
                </Button>
              ))}
            </div>
          )}
        </main>
      </div>
      {Dialog && <Dialog onClose={() => workspace.showDialog(undefined)} />}
    </>
  )
}

function SaveWarning(): ReactNode {
  const offline = useConnection(({ status }) => status === 'offline')
  const fault = useNoteState(({ storageFault, text }) => storageFault ?? text.fault)
  if (!offline && !fault) return null
  return (
    <div className="shadow-popup fixed bottom-4 left-1/2 z-30 w-max max-w-[92vw] -translate-x-1/2 rounded-md">
      {offline ? (
        <Notice tone="warning">
          The server cannot be reached. You can go on typing: your edits merge when it is back.
        </Notice>
      ) : (
        <Notice tone="danger">{fault} Your text is kept in this browser, and saving is tried again.</Notice>
      )}
    </div>
  )
}
