'use client'
import type { ReactNode } from 'react'
import { DeadEnd } from './home/dead-end'

export default function PageError({ error }: { error: Error }): ReactNode {
  return (
    <DeadEnd title="This page has failed">
      Your notes are safe on the server. Reload to go on. The cause: {error.message}
    </DeadEnd>
  )
}
