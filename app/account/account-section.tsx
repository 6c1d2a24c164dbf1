import { Copy, Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button, IconButton } from '../ui/button'
import { attempt } from '../ui/failures'
import { Field } from '../ui/field'
import { copyText } from '../ui/hand-over'

interface SectionProps {
  title: string
  about: ReactNode
  children: ReactNode
}

export function AccountSection({ title, about, children }: SectionProps): ReactNode {
  return (
    <section aria-label={title} className="border-line bg-surface grid gap-3 rounded-lg border p-4">
      <div>
        <h2 className="font-semibold">{title}</h2>
        <p className="text-muted text-xs wrap-anywhere">{about}</p>
      </div>
      {children}
    </section>
  )
}

interface RowProps {
  name: string
  detail: string
  remove?: { label: string; run: () => Promise<void> }
}

export function AccountRow({ name, detail, remove }: RowProps): ReactNode {
  return (
    <li className="border-line flex min-h-9 items-center gap-3 border-t">
      <span className="truncate font-medium">{name}</span>
      <span className="text-muted min-w-0 flex-1 truncate text-xs">{detail}</span>
      {remove && <IconButton icon={Trash2} label={remove.label} onClick={() => attempt(remove.run())} />}
    </li>
  )
}

/** Only a hash of the secret is stored, so this is the one time that it is seen. */
export function ShownOnce({ what, secret }: { what: string; secret: string }): ReactNode {
  return (
    <div className="flex items-end gap-2">
      <Field
        label={`${what} (shown only now)`}
        className="flex-1"
        readOnly
        value={secret}
        onFocus={(event) => event.target.select()}
      />
      <Button icon={Copy} onClick={() => attempt(copyText(secret, what))}>
        Copy
      </Button>
    </div>
  )
}
