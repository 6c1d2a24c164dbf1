import clsx from 'clsx'
import { X } from 'lucide-react'
import { Dialog as Radix } from 'radix-ui'
import { useState, type ReactNode } from 'react'

const widths = { narrow: 'max-w-md', medium: 'max-w-xl', wide: 'max-w-6xl' }

interface DialogProps {
  title: string
  width?: keyof typeof widths
  /** Leaves out the heading and the padding, for content that draws its own. */
  bare?: boolean
  onClose: () => void
  children: ReactNode
}

/** A modal dialog that is open for as long as it is mounted. */
export function Dialog({ title, width = 'medium', bare, onClose, children }: DialogProps): ReactNode {
  const [opener] = useState(() => document.activeElement)
  const restoreFocus = (): void => {
    if (document.activeElement === document.body && opener instanceof HTMLElement) opener.focus({ preventScroll: true })
  }
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-40 flex items-start justify-center bg-black/35 p-3 sm:pt-[10vh]">
          <Radix.Content
            aria-describedby={undefined}
            onCloseAutoFocus={restoreFocus}
            className={clsx('popup relative flex max-h-full w-full flex-col sm:max-h-[82vh]', widths[width])}
          >
            <Radix.Title className={bare ? 'sr-only' : 'truncate py-3 pr-12 pl-4 text-[15px] font-semibold'}>
              {title}
            </Radix.Title>
            {bare ? children : <div className="min-h-0 overflow-y-auto px-4 pt-0.5 pb-4">{children}</div>}
            {!bare && (
              <Radix.Close
                aria-label="Close"
                className="text-muted hover:bg-hover absolute top-2.5 right-2.5 rounded-md p-1.5"
              >
                <X />
              </Radix.Close>
            )}
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  )
}
