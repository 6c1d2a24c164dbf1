/** What an action or an RDD holds on to, such as tables and files. */
export class Resources {
  private readonly releases: (() => unknown)[] = []

  add(release: () => unknown): void {
    this.releases.push(release)
  }

  release(): void {
    for (const release of this.releases.splice(0).reverse()) release()
  }

  static async during<T>(work: (resources: Resources) => Promise<T>): Promise<T> {
    const resources = new Resources()
    try {
      return await work(resources)
    } finally {
      resources.release()
    }
  }
}
