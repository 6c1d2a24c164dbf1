import { mkdirSync } from 'node:fs'
import path from 'node:path'
import type { User } from '../../notebook/sharing'
import type { Accounts } from '../access/accounts'
import { adminWarehouse, type Settings } from '../settings'
import { plainLaunch, type Launch, type Workspace } from './launch'
import { sandboxedLaunch, sandboxWorks } from './sandbox'

/** Decides where and how each user's kernels run. */
export class Launcher {
  constructor(
    private readonly settings: Settings,
    private readonly accounts: Accounts,
  ) {}

  mayRunCode(user: User): boolean {
    return user.admin || this.settings.trustAll || sandboxWorks()
  }

  workspaceOf(userId: string): Workspace {
    const { home, folder } = this.settings
    if (userId === this.accounts.adminId) return { folder, warehouse: adminWarehouse(this.settings) }
    const own = path.join(home, 'users', userId)
    return { folder: path.join(own, 'files'), warehouse: path.join(own, 'warehouse') }
  }

  launchFor(ownerId: string): Launch {
    const workspace = this.workspaceOf(ownerId)
    for (const folder of Object.values(workspace)) mkdirSync(folder, { recursive: true })
    return this.accounts.userCount > 1 && sandboxWorks()
      ? sandboxedLaunch(workspace, this.settings)
      : plainLaunch(workspace)
  }
}
