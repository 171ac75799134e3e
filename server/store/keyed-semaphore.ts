interface Queue {
  running: number;
  readonly waiting: (() => void)[];
}

/**
 * Limits how many pieces of work with the same key run at once. The others wait in order of
 * arrival.
 */
export class KeyedSemaphore {
  private readonly queues = new Map<string, Queue>();

  constructor(private readonly limit: number) {}

  async run<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
    const queue = this.queues.get(key) ?? { running: 0, waiting: [] };
    this.queues.set(key, queue);
    if (queue.running < this.limit) queue.running++;
    else await new Promise<void>((resolve) => queue.waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = queue.waiting.shift();
      if (next) next();
      else if (--queue.running === 0) this.queues.delete(key);
    }
  }
}
