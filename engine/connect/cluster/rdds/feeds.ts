import type { Resources } from '../../../local/jobs/resources'
import type { TaskSpec } from '../../../local/jobs/stage'
import type { FeedRecipe, Recipe } from '../../../local/tasks/task'
import type { Field } from '../../../plan/types'
import type { RelationMessage } from '../jobs'

/** A relation whose partitions in Spark are an RDD's. */
export interface Partitions {
  readonly relation: RelationMessage
  /** False when each is known to have a row. */
  readonly mayBeEmpty: boolean
}

/** What Spark computes for a task to read. */
export type Feed =
  /** The map side of a shuffle. Its tasks' rows name the partition that they are for. */
  | { readonly kind: 'shuffle'; readonly closures: ReadonlySet<number>; tasks(): TaskSpec[] }
  /** Its rows have these fields, or with none given, hold serialized elements. */
  | {
      readonly kind: 'partitions'
      readonly count: number
      readonly fields?: readonly Field[]
      open(): Promise<Partitions>
    }

export class Feeds {
  private readonly feeds = new Map<number, Feed>()
  private lastId = 0

  /** Gives the recipe that reads one of its partitions. */
  add(feed: Feed, resources: Resources): (partition: number) => FeedRecipe {
    const id = ++this.lastId
    this.feeds.set(id, feed)
    resources.add(() => this.feeds.delete(id))
    return (partition) => ({ kind: 'feed', feed: id, partition })
  }

  get(id: number): Feed {
    return this.feeds.get(id)!
  }
}

export function feedsIn(recipe: Recipe): FeedRecipe[] {
  return recipe.kind === 'feed' ? [recipe] : (recipe.inputs ?? []).flatMap(feedsIn)
}
