import type { ReactNode } from 'react'

/** The two cells that a table or a chart fills in `TableResult`'s grid: its tools beside the kinds, and its body below. */
export function ResultLayout({ tools, children }: { tools: ReactNode; children: ReactNode }): ReactNode {
  return (
    <>
      <div className="revealed flex min-w-0 items-center justify-end gap-0.5  @max-sm:has-[input]:col-span-2 @max-2xs:col-span-2">
        {tools}
      </div>
      <div className="col-span-2 grid grid-cols-1 gap-1.5">{children}</div>
    </>
  )
}
