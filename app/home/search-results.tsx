import { SearchX } from 'lucide-react'
import Link from 'next/link'
import type { ReactNode } from 'react'
import type { SearchHit } from '../../notebook/socket-messages'
import { request } from '../connection/socket'
import { Answered } from '../ui/answered'
import { EmptyState } from '../ui/notices'
import { useAnswer } from '../ui/use-answer'
import { noteAddress } from './note-actions'

export function SearchResults({ query }: { query: string }): ReactNode {
  const draw = (hits: SearchHit[]): ReactNode =>
    hits.length === 0 ? (
      <EmptyState icon={SearchX} title="Nothing matches">
        Try fewer or shorter words.
      </EmptyState>
    ) : (
      <ul aria-label="Search results">
        {hits.map(({ noteId, paragraphId, path, title, snippet }, index) => (
          <li key={index}>
            <Link
              href={noteAddress(noteId, paragraphId)}
              prefetch={false}
              className="hover:bg-hover block rounded-md px-2.5 py-2"
            >
              <span className="font-medium">{path}</span>
              {title && <span className="text-muted"> · {title}</span>}
              {paragraphId && (
                <span className="text-muted line-clamp-2 font-mono text-xs wrap-anywhere">
                  {snippet.map(({ text, match }, at) =>
                    match ? (
                      <mark key={at} className="bg-accent-soft text-accent rounded-xs font-semibold">
                        {text}
                      </mark>
                    ) : (
                      text
                    ),
                  )}
                </span>
              )}
            </Link>
          </li>
        ))}
      </ul>
    )
  return <Answered answer={useAnswer(query, () => request('notes:search', { query }))}>{draw}</Answered>
}
