import type { ReactNode } from 'react'

/** The frame of a page for someone who is not signed in. */
export function Doorway({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <main className="mx-auto grid max-w-sm gap-4 px-4 pt-[14vh]">
      <title>{title}</title>
      <h1 className="flex items-center gap-2 text-lg font-semibold">
        <img src="/icon.svg" alt="" className="size-7" />
        {title}
      </h1>
      <div className="border-line bg-surface grid gap-3 rounded-lg border p-5">{children}</div>
    </main>
  )
}
