import { z } from 'zod'
import { LOCAL_ENGINE } from './note'

export const clusterName = z
  .string()
  .trim()
  .regex(
    /^[\p{L}\p{N}][\p{L}\p{N} ._()-]{0,59}$/u,
    "A cluster's name has up to 60 letters, digits, spaces and . _ - ( ), and starts with a letter or a digit.",
  )
  .refine(
    (name) => ![LOCAL_ENGINE, 'this machine'].includes(name.toLowerCase()),
    'That name stands for the embedded engine. Choose another.',
  )

/** How the admin describes the way to a cluster. `token` and `tls` go before what the URL says. */
export const clusterAddress = z.object({
  url: z.string().max(20_000),
  /** When it is left out, a saved cluster keeps its token. Null removes it. */
  token: z.string().trim().min(1).max(16_000).nullish(),
  tls: z.boolean().optional(),
})
export type ClusterAddress = z.infer<typeof clusterAddress>

export interface ClusterSummary {
  name: string
  /** It is the cluster of `--remote`, which runs the notes that have chosen no engine. */
  remote: boolean
  /** For the admin only. */
  details?: {
    /** With no secret. */
    url: string
    tls: boolean
    hasToken: boolean
    /** The key that its token was saved with is gone, as after restoring a backup. */
    tokenLost: boolean
    /** How many notes have chosen it. */
    notes: number
  }
}
