interface Waiting<Item, Result> {
  readonly item: Item;
  readonly resolve: (result: Result) => void;
  readonly reject: (reason: unknown) => void;
}

/**
 * Processes the first item and as many more as it can, in order, and returns their outcomes. If it
 * throws, none was processed.
 */
type Work<Item, Result> = (
  key: string,
  items: readonly Item[],
) => Promise<readonly PromiseSettledResult<Result>[]>;

const MAX_BATCH_SIZE = 64;

/**
 * Runs one batch at a time for each key. The items that arrive while a batch runs form the next
 * batch.
 */
export class BatchQueue<Item, Result> {
  private readonly queues = new Map<string, Waiting<Item, Result>[]>();

  constructor(private readonly work: Work<Item, Result>) {}

  add(key: string, item: Item): Promise<Result> {
    return new Promise((resolve, reject) => {
      const queue = this.queues.get(key) ?? [];
      if (queue.push({ item, resolve, reject }) > 1) return;
      this.queues.set(key, queue);
      void this.drain(key, queue);
    });
  }

  private async drain(key: string, queue: Waiting<Item, Result>[]): Promise<void> {
    for (let size = MAX_BATCH_SIZE; queue.length > 0;) {
      const items = queue.slice(0, size).map(({ item }) => item);
      // When a batch fails, its first item is retried alone, so that only the item at fault fails.
      const outcomes = await this.work(key, items).catch((reason: unknown) =>
        items.length > 1 ? [] : [{ status: 'rejected', reason } as const],
      );
      for (const outcome of outcomes) {
        const { resolve, reject } = queue.shift()!;
        if (outcome.status === 'fulfilled') resolve(outcome.value);
        else reject(outcome.reason);
      }
      // Every item of a batch is loaded, so after a batch that was cut short the next one is
      // smaller.
      size =
        outcomes.length < items.length ? outcomes.length + 1 : Math.min(2 * size, MAX_BATCH_SIZE);
    }
    this.queues.delete(key);
  }
}
