import type { Awareness } from 'y-protocols/awareness'
import { useConnection } from './socket'

/** Dark enough for white text in both themes. */
const COLOURS = ['#0b62a4', '#b4451a', '#7c3aad', '#17703c', '#a3246c', '#7a5c00']

/** A page on which someone else has the note open. */
export interface Peer {
  clientId: number
  userId: string
  name: string
  colour: string
  paragraphId?: string
  /** Yjs relative positions. */
  cursor?: { anchor: unknown; head: unknown }
}

export function peersOf(awareness: Awareness): Peer[] {
  const me = useConnection.getState().session?.user.id
  return [...awareness.getStates()].flatMap(([clientId, { user, paragraphId, cursor }]) => {
    if (!user || user.id === me) return []
    const [userId, name] = [String(user.id), String(user.name)]
    const colour = COLOURS[[...userId].reduce((sum, letter) => sum + letter.charCodeAt(0), 0) % COLOURS.length]
    return [
      {
        clientId,
        userId,
        name,
        colour,
        paragraphId: typeof paragraphId === 'string' ? paragraphId : undefined,
        cursor,
      },
    ]
  })
}
