/** Keeps the few best of many items. Of two items with equal scores, the earlier one wins. */
export class Shortlist<Item extends { readonly identity: number }> {
  /** The items that are kept, with the best one first. */
  readonly items: Item[] = [];
  /** The score that a new item must beat to be kept. */
  floor = -Infinity;
  private readonly scores: number[] = [];

  constructor(private readonly capacity: number) {}

  offer(item: Item, score: number): void {
    const { items, scores } = this;
    let at = items.length;
    while (at > 0 && scores[at - 1]! < score) at--;
    if (items.some(({ identity }) => identity === item.identity)) return;
    items.splice(at, 0, item);
    scores.splice(at, 0, score);
    if (items.length > this.capacity) items.length = scores.length = this.capacity;
    if (items.length === this.capacity) this.floor = scores[this.capacity - 1]!;
  }
}
