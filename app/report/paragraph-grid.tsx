import type { CSSProperties, ReactNode } from 'react'
import type { Paragraph } from '../../notebook/note'

/** The 12-column grid. Where it is narrow, every paragraph takes the whole width. */
export function ParagraphGrid({ children }: { children: ReactNode }): ReactNode {
  return <div className="grid grid-cols-1 gap-x-3 gap-y-4 md:grid-cols-12 md:*:col-span-(--width)">{children}</div>
}

export function gridPlace(width: number): CSSProperties {
  return { '--width': width } as CSSProperties
}

export function hasSomethingToShow({ config, outputs, status }: Paragraph): boolean {
  return !config.hideOutput && (outputs.length > 0 || status === 'RUNNING')
}
