'use client'
import { Tooltip } from 'radix-ui'
import type { ReactNode } from 'react'
import { Toaster } from 'sonner'
import { QuestionDialog } from './questions'

const toastClasses = {
  toast: 'popup flex w-full items-center gap-2 px-3 py-2.5 font-sans text-sm text-ink',
  error: '[&_[data-icon]]:text-danger',
  content: 'min-w-0 flex-1 wrap-break-word',
  actionButton: 'rounded px-2 py-0.5 font-medium text-accent hover:bg-hover',
}

export function Providers({ children }: { children: ReactNode }): ReactNode {
  return (
    <Tooltip.Provider delayDuration={400} disableHoverableContent>
      {children}
      <QuestionDialog />
      <Toaster position="bottom-center" toastOptions={{ unstyled: true, classNames: toastClasses }} />
    </Tooltip.Provider>
  )
}
