import { mkdirSync, realpathSync } from 'node:fs'
import path from 'node:path'
import type { User } from '../../notebook/sharing'
import type { Accounts } from '../access/accounts'
import type { WorkingFolder } from '../files/working-folder'
import { adminWarehouse, type Settings } from '../settings'
import { plainLaunch, type Launch, type Workspace } from './launch'
import { codePaths, isInside, sandboxedLaunch, sandboxWorks } from './sandbox'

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

  /** What the server may show and write of a user's folder: no more than a sandboxed kernel could. */
  workingFolderOf(userId: string): WorkingFolder {
    const root = realpathSync(this.#madeWorkspace(userId).folder)
    const closed = [this.settings.home, ...codePaths()].map((one) => realpathSync(one))
    return { root, closed: closed.filter((one) => one === root || !isInside(root, one)) }
  }

  #madeWorkspace(userId: string): Workspace {
    const workspace = this.workspaceOf(userId)
    for (const folder of Object.values(workspace)) mkdirSync(folder, { recursive: true })
    return workspace
  }

  launchFor(ownerId: string): Launch {
    const workspace = this.#madeWorkspace(ownerId)
    return this.accounts.userCount > 1 && sandboxWorks()
      ? sandboxedLaunch(workspace, path.join(this.settings.home, 'users', ownerId, 'cache'), this.settings)
      : plainLaunch(workspace)
  }
}
