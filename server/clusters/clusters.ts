import type { ClusterAddress, ClusterSummary } from '../../notebook/cluster'
import { formatClusterUrl, parseClusterUrl, redactedClusterUrl, secretsOf } from '../../notebook/cluster-url'
import type { ClusterTarget } from '../../notebook/kernel-messages'
import { LOCAL_ENGINE } from '../../notebook/note'
import type { Cluster as Row } from '../../prisma/generated/client'
import { seal, unseal } from '../access/home-secret'
import { Refusal } from '../refusal'
import type { Settings } from '../settings'
import type { Database } from '../storage/database'
import { wholeUrl } from './address'

/** The named clusters. They are held in memory too, because a kernel starts without waiting for the store. */
export class Clusters {
  private constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly rows: Map<string, Row>,
  ) {}

  static async open(db: Database, settings: Settings): Promise<Clusters> {
    return new Clusters(db, settings, new Map((await db.cluster.findMany()).map((row) => [row.name, row])))
  }

  async list(withDetails: boolean): Promise<ClusterSummary[]> {
    const { remote } = this.settings
    const uses = withDetails
      ? await this.db.note.groupBy({ by: ['engine'], where: { trashed: false }, _count: true })
      : []
    const details = (engine: string | null, shown: string, whole: string | undefined): ClusterSummary['details'] => {
      if (!withDetails) return undefined
      const url = parseClusterUrl(whole ?? shown)
      const notes = uses.find((use) => use.engine === engine)?._count ?? 0
      return { url: redactedClusterUrl(url), tls: url.tls, hasToken: url.token !== undefined, tokenLost: !whole, notes }
    }
    const named = [...this.rows.values()]
      .sort((a, b) => a.name.localeCompare(b.name))
      .map((row) => ({ name: row.name, remote: false, details: details(row.name, row.url, this.#urlOf(row)) }))
    return remote
      ? [{ name: remote.name, remote: true, details: details(null, remote.url, remote.url) }, ...named]
      : named
  }

  /** Where a note with this engine runs: nothing stands for this machine. It never falls back on another engine. */
  targetOf(engine: string | undefined): ClusterTarget | undefined {
    if (engine === undefined) return this.settings.remote
    if (engine === LOCAL_ENGINE) return undefined
    const row = this.rows.get(engine)
    if (!row) {
      const advice = 'Choose another engine in the top bar, or ask the admin to add the cluster.'
      throw new Refusal(
        'conflict',
        `This note runs on the cluster "${engine}", which this server does not have. ${advice}`,
      )
    }
    const url = this.#urlOf(row)
    if (url) return { name: engine, url }
    throw new Refusal(
      'conflict',
      `The token of the cluster "${engine}" was saved with a key that is gone. The admin must enter it again.`,
    )
  }

  require(name: string): Row {
    const row = this.rows.get(name)
    if (!row) throw new Refusal('not-found', `There is no cluster named "${name}".`)
    return row
  }

  /** The whole URL of an address that is new, or that would replace the one of the cluster `saved`. */
  urlFor(address: ClusterAddress, saved?: string): string {
    const before = saved === undefined ? undefined : this.#urlOf(this.require(saved))
    return formatClusterUrl(wholeUrl(address, before === undefined ? undefined : parseClusterUrl(before)))
  }

  /** Adds a cluster, or replaces the one named `previous`, whose notes follow. Tells whether its URL has changed. */
  async save(name: string, address: ClusterAddress, previous?: string): Promise<boolean> {
    const { db, rows } = this
    const whole = this.urlFor(address, previous)
    const changed = previous !== undefined && this.#urlOf(this.require(previous)) !== whole
    if ([...rows.keys()].some((other) => other !== previous && other.toLowerCase() === name.toLowerCase()))
      throw new Refusal('conflict', `There is already a cluster named "${name}".`)
    const url = parseClusterUrl(whole)
    const sealedUrl = secretsOf(url).length > 0 ? seal(whole, this.settings.home) : null
    const data = { name, url: redactedClusterUrl(url), sealedUrl }
    if (previous === undefined) await db.cluster.create({ data })
    else {
      await db.$transaction([
        db.cluster.update({ where: { name: previous }, data }),
        db.note.updateMany({ where: { engine: previous }, data: { engine: name } }),
      ])
      rows.delete(previous)
    }
    rows.set(name, data)
    return changed
  }

  async remove(name: string): Promise<void> {
    await this.db.cluster.deleteMany({ where: { name: this.require(name).name } })
    this.rows.delete(name)
  }

  #urlOf({ url, sealedUrl }: Row): string | undefined {
    return sealedUrl === null ? url : unseal(sealedUrl, this.settings.home)
  }
}
