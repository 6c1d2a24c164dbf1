import { FileQuestion } from 'lucide-react'
import Link from 'next/link'
import type { ReactNode } from 'react'
import { EmptyState } from '../ui/notices'

/** A whole page that says why there is nothing to show. */
export function DeadEnd({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <main className="grid justify-items-center pt-[20vh]">
      <title>{`${title} · Gondola`}</title>
      <EmptyState icon={FileQuestion} title={title}>
        {children}
      </EmptyState>
      <Link href="/" className="text-accent -mt-6 font-medium hover:underline">
        All notes
      </Link>
    </main>
  )
}
