/** Stands for a function of the user's, which stays on the thread that made it until an action ships it. */
export interface ClosureRef {
  readonly id: number
}

/** An RDD's lineage. */
export interface RddNode {
  readonly id: number
}
