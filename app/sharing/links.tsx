import { Copy, Download, Link2 } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { Link } from '../../notebook/sharing'
import type { Replies } from '../../notebook/socket-messages'
import { perform } from '../commands/command'
import { NOTE_COMMANDS } from '../commands/note-commands'
import { useConnection } from '../connection/socket'
import { revisionName } from '../history/revisions-dialog'
import { useWorkspace } from '../note/workspace'
import { captionOf } from '../panel/paragraph-caption'
import { Button } from '../ui/button'
import { attempt } from '../ui/failures'
import { Checkbox, Select } from '../ui/field'
import { copyText } from '../ui/hand-over'
import { Notice } from '../ui/notices'
import { formatAgo, formatMoment } from '../ui/quantities'
import { useAnswer } from '../ui/use-answer'

const HOUR = 3_600_000
const LIFETIMES = [
  ['', 'Never expires'],
  ['1', 'Expires in an hour'],
  ['24', 'Expires in a day'],
  ['168', 'Expires in a week'],
  ['720', 'Expires in 30 days'],
] as const

export function Links({ links, onChange }: { links: Link[]; onChange: () => void }): ReactNode {
  const workspace = useWorkspace()
  const { note } = workspace
  const localOnly = useConnection(({ session }) => session?.localOnly)
  const revisions = useAnswer('revisions', () => note.ask('revisions:list', {})).value ?? []
  const [target, setTarget] = useState('0')
  const [hours, setHours] = useState<(typeof LIFETIMES)[number][0]>('')
  const [hideCode, setHideCode] = useState(false)
  const [made, setMade] = useState<Replies['link:create']>()

  const targets: (Pick<Link, 'paragraphId' | 'revisionId'> & { label: string })[] = [
    { label: 'The whole note, live' },
    ...workspace.paragraphs.map((paragraph, index) => ({
      paragraphId: paragraph.id,
      label: `Paragraph ${index + 1}: ${captionOf(paragraph, note.textOf(paragraph.id).toString()).text.slice(0, 50)}`,
    })),
    ...revisions.map((revision) => ({ revisionId: revision.id, label: `Revision: ${revisionName(revision)}` })),
  ]
  const labelOf = (link: Link): string =>
    targets.find(({ paragraphId, revisionId }) => paragraphId === link.paragraphId && revisionId === link.revisionId)
      ?.label ?? 'A part that is gone'

  const create = async (): Promise<void> => {
    const { label, ...chosen } = targets[Number(target)]
    setMade(
      await note.askAfterTyping('link:create', {
        ...chosen,
        hideCode,
        expiresAt: hours ? Date.now() + Number(hours) * HOUR : undefined,
      }),
    )
    onChange()
  }
  const exportButton = (
    <Button
      small
      icon={Download}
      onClick={() => perform(hideCode ? NOTE_COMMANDS.htmlWithoutCode : NOTE_COMMANDS.html, workspace)}
    >
      Export HTML
    </Button>
  )

  return (
    <div className="grid grid-cols-1 gap-3 pt-1">
      <p className="text-muted">Anyone with the link can read the results, with no account. A link runs nothing.</p>
      {localOnly && (
        <Notice tone="warning" action={exportButton}>
          This server can be reached only from this machine, so a link opens only here. To send the note to someone,
          export it.
        </Notice>
      )}
      <Select
        label="What the link shows"
        value={target}
        options={targets.map(({ label }, index) => [String(index), label] as const)}
        onChange={setTarget}
      />
      <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
        <Select label="Expiry" value={hours} options={LIFETIMES} onChange={setHours} />
        <Checkbox label="Hide the code" checked={hideCode} onChange={(event) => setHideCode(event.target.checked)} />
        <Button tone="primary" icon={Link2} className="ml-auto" onClick={() => attempt(create())}>
          Make a link
        </Button>
      </div>
      {made && links.some(({ id }) => id === made.link.id) && <NewLink {...made} />}
      {links.length > 0 && (
        <ul aria-label="Links" className="divide-y border-t">
          {links.map((link) => (
            <li key={link.id} className="flex items-center gap-3 py-1.5">
              <div className="min-w-0 flex-1">
                <p className="truncate">{labelOf(link)}</p>
                <p className="text-muted text-xs">
                  Made {formatAgo(link.createdAt)} · {link.hideCode ? 'code hidden' : 'with code'}
                  {link.expiresAt && ` · until ${formatMoment(link.expiresAt)}`}
                </p>
              </div>
              <Button small onClick={() => attempt(note.ask('link:revoke', { linkId: link.id }).then(onChange))}>
                Revoke
              </Button>
            </li>
          ))}
        </ul>
      )}
    </div>
  )
}

function NewLink({ link, url }: Replies['link:create']): ReactNode {
  const address = new URL(url, location.href).href
  const embed = `<iframe src="${address}" width="720" height="460" style="border: 0"></iframe>`
  return (
    <div className="bg-accent-soft grid grid-cols-1 gap-1.5 rounded-md p-2.5">
      <div className="flex gap-1.5">
        <input
          readOnly
          aria-label="The new link"
          value={address}
          onFocus={(event) => event.target.select()}
          className="field flex-1 font-mono text-xs"
        />
        <Button icon={Copy} onClick={() => attempt(copyText(address, 'Link'))}>
          Copy
        </Button>
        {link.paragraphId && <Button onClick={() => attempt(copyText(embed, 'Embed code'))}>Embed</Button>}
      </div>
      <p className="text-muted text-xs">Copy it now. Gondola keeps only its hash, and cannot show it again.</p>
    </div>
  )
}
