interface Waiting<Item, Result> {
  readonly item: Item;
  readonly resolve: (result: Result) => void;
  readonly reject: (reason: unknown) => void;
}

/** Deals with the first of the items and perhaps more, in order. If it throws, it has done none. */
type Work<Item, Result> = (
  key: string,
  items: readonly Item[],
) => Promise<readonly PromiseSettledResult<Result>[]>;

const MAX_BATCH_SIZE = 64;

/** One batch at a time for each key. Whatever arrives while one is worked on makes up the next. */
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
      // A batch that fails is tried again from its first item alone, so only the culprit fails.
      const outcomes = await this.work(key, items).catch((reason: unknown) =>
        items.length > 1 ? [] : [{ status: 'rejected', reason } as const],
      );
      for (const outcome of outcomes) {
        const { resolve, reject } = queue.shift()!;
        if (outcome.status === 'fulfilled') resolve(outcome.value);
        else reject(outcome.reason);
      }
      // Offering far more than get done would only waste their loading.
      size =
        outcomes.length < items.length ? outcomes.length + 1 : Math.min(2 * size, MAX_BATCH_SIZE);
    }
    this.queues.delete(key);
  }
}
