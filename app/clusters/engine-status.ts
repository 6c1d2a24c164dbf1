import type { ClusterState } from '../../notebook/kernel-messages'
import { LOCAL_ENGINE } from '../../notebook/note'

export const THIS_MACHINE = 'This machine'

export interface EngineStatus {
  label: string
  /** A word or two beside the name. */
  state?: string
  tone: 'quiet' | 'good' | 'waiting' | 'bad'
  detail: string
}

/** An error's class is for code, and says nothing in a menu. */
export function causeOf({ message }: ClusterState): string | undefined {
  return message?.replace(/^\[[A-Z_.]+\] /, '')
}

/** What the top bar says of a note's engine. `known` tells whether the server has a cluster of this name. */
export function engineStatus(name: string, known: boolean, connection: ClusterState | undefined): EngineStatus {
  if (name === LOCAL_ENGINE)
    return {
      label: THIS_MACHINE,
      tone: 'quiet',
      detail: "This note runs in Gondola's own engine, on the server's machine.",
    }
  const status = (state: string, tone: EngineStatus['tone'], detail: string): EngineStatus => ({
    label: name,
    state,
    tone,
    detail,
  })
  if (!known)
    return status(
      'missing',
      'bad',
      `This server has no cluster named "${name}". The note cannot run until it has another engine.`,
    )
  switch (connection?.state) {
    case undefined:
      return status('not connected', 'quiet', 'This note connects to the cluster with its first run.')
    case 'connecting':
      return status('connecting', 'waiting', 'Connecting to the cluster…')
    case 'connected':
      return status('connected', 'good', `Connected to Spark ${connection.version ?? 'on the cluster'}.`)
    case 'lost':
      return status(
        'session lost',
        'bad',
        causeOf(connection) ?? 'The Spark session is lost. The next run makes a new one.',
      )
    case 'failed':
      return status('cannot connect', 'bad', causeOf(connection) ?? 'The cluster cannot be reached.')
  }
}
