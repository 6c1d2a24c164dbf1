import { useEffect, useEffectEvent } from 'react'
import type { NoteSummary } from '../../notebook/socket-messages'
import { listen, request, useConnection } from '../connection/socket'
import { useAnswer, type Answer } from '../ui/use-answer'

/** The notes that the user may see, kept up to date. */
export function useNotes(): Answer<NoteSummary[]> {
  const offline = useConnection(({ status }) => status === 'offline')
  const notes = useAnswer(`offline: ${offline}`, () => request('notes:list', {}))
  const reload = useEffectEvent(notes.reload)
  useEffect(() => listen('notes:changed', () => reload()), [])
  return notes
}
