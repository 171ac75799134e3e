import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';

/** The gap between two pages' turns: while the process is calm, and at most. */
const GAP_MS = { calm: 5, most: 100 };
/** The shares of its time for which a calm process, and a busy one, is at work. */
const LOAD = { calm: 0.2, busy: 0.5 };
/** However busy the process is, the pages that are waiting get their turns in about this long. */
const ROUND_MS = 4000;
const LOAD_WINDOW_MS = 1000;

/** Gives the share of about the last second for which this thread's event loop was at work. */
function watchLoad(): () => number {
  let [since, load] = [performance.eventLoopUtilization(), 0];
  return () => {
    const { active, idle, utilization } = performance.eventLoopUtilization(since);
    if (active + idle >= LOAD_WINDOW_MS)
      [since, load] = [performance.eventLoopUtilization(), utilization];
    return load;
  };
}

/**
 * Each page that hears of a change reads its data again, so pages are told one after another. A
 * calm process tells dozens within a fraction of a second. A busy one leaves longer gaps, so that
 * their reading does not delay decisions and answers.
 */
export class Pacer {
  private readonly waiting: (() => void)[] = [];
  private isRunning = false;

  constructor(private readonly readLoad = watchLoad()) {}

  waitForTurn(): Promise<void> {
    return new Promise((resolve) => {
      this.waiting.push(resolve);
      if (!this.isRunning) void this.run();
    });
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    for (let longest = 1; this.waiting.length > 0;) {
      longest = Math.max(longest, this.waiting.length);
      this.waiting.shift()!();
      const strain = (this.readLoad() - LOAD.calm) / (LOAD.busy - LOAD.calm);
      const gap = Math.max(GAP_MS.calm, GAP_MS.most * Math.min(strain, 1));
      await sleep(Math.min(gap, ROUND_MS / longest));
    }
    this.isRunning = false;
  }
}
