interface Link<T> {
  item: T
  older: Link<T> | undefined
  newer: Link<T> | undefined
}

/** A set that knows its oldest item. Finding that in a `Set` steps over every deleted one. */
export class Queue<T> {
  private readonly links = new Map<T, Link<T>>()
  private first: Link<T> | undefined
  private last: Link<T> | undefined

  get size(): number {
    return this.links.size
  }

  get oldest(): T | undefined {
    return this.first?.item
  }

  /** An item that is there already keeps its place. */
  add(item: T): void {
    if (this.links.has(item)) return
    const link: Link<T> = { item, older: this.last, newer: undefined }
    if (this.last) this.last.newer = link
    else this.first = link
    this.links.set(item, (this.last = link))
  }

  delete(item: T): void {
    const link = this.links.get(item)
    if (!link) return
    this.links.delete(item)
    if (link.older) link.older.newer = link.newer
    else this.first = link.newer
    if (link.newer) link.newer.older = link.older
    else this.last = link.older
  }
}
