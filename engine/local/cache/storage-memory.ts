/** Something in the cache's memory. */
export interface Resident {
  /** Its RDD or DataFrame. Nothing is evicted for the sake of its own owner, which would only go round in circles. */
  readonly owner: object
  readonly bytes: number
  evict(): void
}

/** Keeps all that is cached in memory within `gondola.storage.memory`, by evicting what was used longest ago. */
export class StorageMemory {
  private readonly residents = new Set<Resident>()

  constructor(private readonly budget: () => number) {}

  admit(newcomer: Resident): boolean {
    let excess = newcomer.bytes - this.budget()
    for (const { bytes } of this.residents) excess += bytes
    const victims: Resident[] = []
    for (const resident of this.residents) {
      if (excess <= 0) break
      if (resident.owner === newcomer.owner) continue
      victims.push(resident)
      excess -= resident.bytes
    }
    if (excess > 0) return false
    for (const victim of victims) {
      this.residents.delete(victim)
      victim.evict()
    }
    this.residents.add(newcomer)
    return true
  }

  touch(resident: Resident): void {
    if (this.residents.delete(resident)) this.residents.add(resident)
  }

  remove(resident: Resident): void {
    this.residents.delete(resident)
  }
}
