import { ArrowUp, File as FileIcon, FileSpreadsheet, Folder, FolderOpen, RefreshCw, Upload, X } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { FileEntry, Replies } from '../../notebook/socket-messages'
import { useConnection } from '../connection/socket'
import { useNoteState, useWorkspace } from '../note/workspace'
import { Answered } from '../ui/answered'
import { IconButton } from '../ui/button'
import { DropZone } from '../ui/drop-zone'
import { attempt } from '../ui/failures'
import { copyText, pickFiles } from '../ui/hand-over'
import { EmptyState, ProgressBar } from '../ui/notices'
import { formatBytes } from '../ui/quantities'
import { askToConfirm } from '../ui/questions'
import { useAnswer } from '../ui/use-answer'
import { FilePreview } from './file-preview'
import { isDataFile } from './reading-code'
import { upload } from './upload'

interface Transfer {
  name: string
  fraction: number
  stop: AbortController
}

/** The kernel's working folder. Files dropped here are uploaded, and a click on a data file previews it. */
export function Files(): ReactNode {
  const { note } = useWorkspace()
  const [previewed, setPreviewed] = useState<string>()
  const [parts, setParts] = useState<string[]>([])
  const [transfers, setTransfers] = useState<Transfer[]>([])
  const limit = useConnection(({ session }) => session?.limits.upload ?? Infinity)
  // A run may write files.
  const running = useNoteState(({ kernel }) => kernel === 'busy')
  const folder = parts.join('/')
  const listing = useAnswer(`${running} ${folder}`, () => note.ask('files:list', { folder }))
  const pathOf = (name: string): string => [...parts, name].join('/')

  const send = async (file: File, overwrite: boolean, alone: boolean): Promise<void> => {
    if (file.size > limit) throw new Error(`${file.name} is larger than the upload limit of ${formatBytes(limit)}.`)
    const stop = new AbortController()
    const onProgress = (fraction: number): void =>
      setTransfers((all) => all.map((one) => (one.stop === stop ? { ...one, fraction } : one)))
    setTransfers((all) => [...all, { name: file.name, fraction: 0, stop }])
    await upload({
      noteId: note.id,
      path: pathOf(file.name),
      file,
      overwrite,
      signal: stop.signal,
      onProgress,
    }).finally(() => {
      setTransfers((all) => all.filter((one) => one.stop !== stop))
      listing.reload()
    })
    if (alone && isDataFile(file.name) && !stop.signal.aborted) setPreviewed(pathOf(file.name))
  }
  const sendAll = async (files: File[]): Promise<void> => {
    for (const file of files) {
      const there = listing.value?.entries.some(({ name }) => name === file.name) ?? false
      const question = {
        title: `Replace ${file.name}?`,
        detail: 'This folder has a file of that name.',
        action: 'Replace',
        danger: true,
      }
      if (!there || (await askToConfirm(question))) attempt(send(file, there, files.length === 1))
    }
  }

  const drawEntry = ({ name, folder: isFolder, bytes }: FileEntry): ReactNode => {
    const isData = isDataFile(name)
    const [Icon, hint, act] = isData
      ? [FileSpreadsheet, 'Preview', () => setPreviewed(pathOf(name))]
      : isFolder
        ? [Folder, 'Open', () => setParts([...parts, name])]
        : [FileIcon, 'Copy its path', () => attempt(copyText(pathOf(name), 'Path'))]
    return (
      <li key={name}>
        <button
          title={`${name}\n${hint}`}
          onClick={act}
          className="hover:bg-hover flex h-6.5 w-full items-center gap-1.5 rounded px-1.5 text-left"
        >
          <Icon className={isData ? 'text-accent' : 'text-muted'} />
          <span className="flex-1 truncate">{name}</span>
          {!isFolder && <span className="text-muted text-2xs flex-none tabular-nums">{formatBytes(bytes)}</span>}
        </button>
      </li>
    )
  }
  const draw = ({ entries, truncated }: Replies['files:list']): ReactNode =>
    entries.length === 0 ? (
      <EmptyState icon={FolderOpen} title="This folder is empty">
        Drop a data file here to upload it.
      </EmptyState>
    ) : (
      <>
        <ul aria-label="Files">{entries.map(drawEntry)}</ul>
        <p className="text-muted p-1.5 pt-3 text-xs">
          {truncated && 'The folder has more than is listed. '}Click a data file to preview it, or drop one here to
          upload it.
        </p>
      </>
    )

  return (
    <DropZone hint="Drop to upload" className="min-h-full" onFiles={(files) => attempt(sendAll(files))}>
      <div className="mb-1 flex items-center">
        <IconButton
          icon={ArrowUp}
          label="Up a folder"
          disabled={parts.length === 0}
          onClick={() => setParts(parts.slice(0, -1))}
        />
        <span className="text-muted flex-1 truncate px-1 text-xs">{folder || 'Working folder'}</span>
        <IconButton icon={RefreshCw} label="Refresh" onClick={listing.reload} />
        <IconButton icon={Upload} label="Upload" onClick={() => attempt(pickFiles().then(sendAll))} />
      </div>
      {transfers.map(({ name, fraction, stop }, index) => (
        <div key={index} className="flex items-center gap-2 pl-1.5 text-xs">
          <span className="flex-1 truncate">{name}</span>
          <ProgressBar label={`Upload of ${name}`} fraction={fraction} className="w-20" />
          <IconButton icon={X} label={`Cancel the upload of ${name}`} onClick={() => stop.abort()} />
        </div>
      ))}
      <Answered answer={listing}>{draw}</Answered>
      {previewed && <FilePreview path={previewed} onClose={() => setPreviewed(undefined)} />}
    </DropZone>
  )
}
