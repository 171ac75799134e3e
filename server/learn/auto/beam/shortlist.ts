/** The few best of many offers. Of equal scores, the earlier wins. */
export class Shortlist<Item extends { readonly identity: number }> {
  /** Best first. */
  readonly items: Item[] = [];
  /** What an offer must beat. */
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
