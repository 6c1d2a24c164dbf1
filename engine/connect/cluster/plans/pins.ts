import { fail } from '../../../plan/errors'
import type { Relation } from '../../../plan/relation'
import type { Field } from '../../../plan/types'
import type { Message } from '../../protocol/messages'
import type { RelationMessage } from '../jobs'
import { quoted } from './build'

/** The views under which replaced ones live on start with this. */
export const OLD_VIEW = 'gondola_old_view_'

interface SqlPin {
  readonly kind: 'sql'
  readonly sql: Message<'SQL'>
  readonly names: ReadonlySet<string>
  /** The views that it read and that have since been replaced, and their names now. */
  readonly oldViews: Map<string, string>
}

export type Pin =
  | SqlPin
  | { readonly kind: 'relation'; readonly relation: Relation }
  | { readonly kind: 'message'; readonly message: RelationMessage }
  /** A source that Spark cannot read. `relation` is the embedded engine's, whose rows are sent when they are needed. */
  | { readonly kind: 'here'; readonly relation: Relation; readonly fields: readonly Field[]; rows?: Relation }

export function sqlMessage({ sql, oldViews }: SqlPin): RelationMessage {
  if (oldViews.size === 0) return { sql }
  const views = [...oldViews].map(([name, old]) => `${quoted(name)} AS (SELECT * FROM ${old})`)
  return { sql: { ...sql, query: `WITH ${views.join(', ')} (${sql.query!.replace(/[;\s]+$/, '')}\n)` } }
}

/** The name of the view that a pin reads, if it is no more than that. */
function tableOf(pin: Pin): string | undefined {
  if (pin.kind !== 'relation' || pin.relation.kind !== 'table' || pin.relation.name.length > 1) return undefined
  return pin.relation.name[0]
}

/** What `pinned` relations stand for. They outlive a lost session, as the variables that hold them do. */
export class Pins {
  private readonly pins: Pin[] = []
  private lastOldView = 0

  add(pin: Pin): Relation {
    return { kind: 'pinned', handle: this.pins.push(pin) - 1 }
  }

  get(handle: number): Pin {
    return this.pins[handle] ?? fail('INTERNAL_ERROR', 'This DataFrame was made by another engine.')
  }

  /**
   * Spark Connect looks a view up again at every action, so a DataFrame that replaces the view it was made from would read
   * itself. Before a view changes, `preserve` gives it a second name, and the DataFrames that read it go on under that.
   */
  async beforeViewChanges(view: string, preserve: (oldName: string) => Promise<boolean>): Promise<void> {
    const name = view.toLowerCase()
    const reads = (pin: Pin): boolean =>
      pin.kind === 'sql' ? pin.names.has(name) && !pin.oldViews.has(name) : tableOf(pin)?.toLowerCase() === name
    const handles = this.pins.flatMap((pin, handle) => (reads(pin) ? [handle] : []))
    const old = `${OLD_VIEW}${++this.lastOldView}`
    if (handles.length === 0 || !(await preserve(old))) return
    for (const handle of handles) {
      const pin = this.pins[handle]
      if (pin.kind === 'sql') pin.oldViews.set(name, old)
      else {
        const relation: Relation = { kind: 'alias', name: tableOf(pin)!, input: { kind: 'table', name: [old] } }
        this.pins[handle] = { kind: 'relation', relation }
      }
    }
  }
}
