import clsx from 'clsx'
import { useState, type DragEvent, type ReactNode } from 'react'

interface DropZoneProps {
  hint: string
  className?: string
  onFiles: (files: File[]) => void
  children: ReactNode
}

export function DropZone({ hint, className, onFiles, children }: DropZoneProps): ReactNode {
  const [over, setOver] = useState(false)
  const withFiles = (handle: (event: DragEvent) => void) => (event: DragEvent) => {
    if (!event.dataTransfer.types.includes('Files')) return
    event.preventDefault()
    event.stopPropagation()
    handle(event)
  }
  return (
    <div
      className={clsx('relative', className)}
      onDragOver={withFiles(() => setOver(true))}
      onDragLeave={withFiles(() => setOver(false))}
      onDrop={withFiles((event) => {
        setOver(false)
        onFiles([...event.dataTransfer.files])
      })}
    >
      {children}
      {over && (
        <div className="border-accent bg-accent-soft/90 text-accent pointer-events-none absolute inset-2 z-30 grid place-items-center rounded-lg border-2 border-dashed p-4 text-center font-medium">
          {hint}
        </div>
      )}
    </div>
  )
}
