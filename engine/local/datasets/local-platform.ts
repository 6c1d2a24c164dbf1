import type { Relation, RowShape } from '../../plan/relation'
import { listFiles } from '../../sources/listing'
import { hadoopSplits, wholeFileGroups } from '../../sources/splits'
import { canCutLines } from '../../sources/text/lines'
import type { Resources } from '../jobs/resources'
import type { Runtime } from '../runtime'
import type { Dataset } from './dataset'
import { ofSplits, parallelized } from './leaves'
import type { RddPlatform } from './rdd-graph'
import { exchange } from './shuffle'

type RelationReader = (relation: Relation, shape: RowShape, resources: Resources) => Promise<Dataset>

/** RDDs on this machine's files, memory and disk. */
export function localPlatform({ scheduler: { cache }, settings }: Runtime, readRelation: RelationReader): RddPlatform {
  return {
    read(node, resources) {
      switch (node.kind) {
        case 'parallelize':
          return parallelized(node.slices)
        case 'textFile': {
          const splits = hadoopSplits(listFiles(node.paths, { hadoop: true }), node.minPartitions, canCutLines)
          return ofSplits(
            splits.map((split) => [split]),
            (splits) => ({ kind: 'lines', splits }),
            canCutLines,
          )
        }
        case 'wholeTextFiles': {
          const groups = wholeFileGroups(listFiles(node.paths, { hadoop: true }), node.minPartitions)
          return ofSplits(
            groups,
            (splits) => ({ kind: 'wholeFiles', splits }),
            () => false,
          )
        }
        case 'relation':
          return readRelation(node.relation, node.shape, resources)
      }
    },
    exchange,
    throughCache: (id, plain) => ({
      ...plain,
      recipe: (partition) => cache.through(id, partition, plain.recipe(partition)),
      pieces: () => (cache.levelOf(id) ? undefined : plain.pieces?.()),
    }),
    uncache: (id) => cache.unpersist(id),
    parallelism: () => settings.givenParallelism,
  }
}
