import { mkdirSync, realpathSync } from 'node:fs'
import path from 'node:path'
import type { User } from '../../notebook/sharing'
import type { Accounts } from '../access/accounts'
import type { WorkingFolder } from '../files/working-folder'
import { adminWarehouse, type Settings } from '../settings'
import { plainLaunch, type Launch, type Workspace } from './launch'
import { codePaths, isInside, sandboxedLaunch, sandboxWorks } from './sandbox'
import { SpareKernel } from './spare-kernel'

/** Decides where and how each user's kernels run. */
export class Launcher {
  #spare: { ownerId: string; isolated: boolean; kernel: SpareKernel } | undefined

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

  get #isolates(): boolean {
    return this.accounts.userCount > 1 && sandboxWorks()
  }

  /** Starts a kernel that this user is likely to want soon. The server keeps at most one. */
  keepSpareFor(ownerId: string): void {
    if (this.#spare?.kernel.isFree) return
    this.#spare = { ownerId, isolated: this.#isolates, kernel: new SpareKernel(this.launchFor(ownerId)) }
  }

  /** For a kernel with the embedded engine, which must be started at once: the spare, if it is the right one. */
  launchOrSpareFor(ownerId: string): Launch {
    const spare = this.#spare
    const fits = spare?.kernel.isFree && spare.ownerId === ownerId && spare.isolated === this.#isolates
    return fits ? { ...spare.kernel.launch, spare: spare.kernel } : this.launchFor(ownerId)
  }

  async dropSpare(): Promise<void> {
    await this.#spare?.kernel.stop()
  }

  launchFor(ownerId: string): Launch {
    const workspace = this.#madeWorkspace(ownerId)
    return this.#isolates
      ? sandboxedLaunch(workspace, path.join(this.settings.home, 'users', ownerId, 'cache'), this.settings)
      : plainLaunch(workspace)
  }
}
