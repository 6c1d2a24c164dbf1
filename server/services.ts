import type { Logger } from 'pino'
import type { Accounts } from './access/accounts'
import type { Clusters } from './clusters/clusters'
import type { Addresses } from './http/addresses'
import type { Launcher } from './kernel/launcher'
import type { Library } from './notes/library'
import type { Schedules } from './notes/schedules'
import type { Settings } from './settings'
import type { Database } from './storage/database'

/** The parts of a running server that requests use. */
export interface Services {
  settings: Settings
  log: Logger
  db: Database
  accounts: Accounts
  launcher: Launcher
  clusters: Clusters
  library: Library
  schedules: Schedules
  addresses: Addresses
  /** Applies a change of rights to the open sockets, at once. */
  recheckRights(): Promise<void>
}
