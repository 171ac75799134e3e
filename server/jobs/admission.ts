import { PrecedentError } from '@/server/errors';

export interface ThreadClaim {
  /** Marks work whose duration grows with the number of a concept's cases. */
  readonly lengthy?: boolean;
  /** Marks work that nobody waits for. It is stopped when other work needs its thread. */
  readonly givesWay?: boolean;
  /** Fires when the caller has gone. */
  readonly abandoned?: AbortSignal;
  /** Called if the work cannot start at once. */
  readonly onWait?: () => void;
}

interface Ticket extends ThreadClaim {
  readonly workspace: string;
  readonly start: () => void;
  /** Present on work that gives way. */
  readonly displace?: AbortController;
}

export const callerHasGone = () => new PrecedentError('gave-up', 'The caller has gone.');

/**
 * Shares out the threads of one lane. One workspace never holds them all, so it cannot starve
 * another. Lengthy work never holds them all, nor all of its workspace's share, so short work
 * always finds room.
 */
export class Admission {
  private readonly running = new Set<Ticket>();
  private readonly waiting = new Set<Ticket>();

  constructor(private readonly threads: number) {}

  get load(): { running: number; waiting: number } {
    return { running: this.running.size, waiting: this.waiting.size };
  }

  /** Work that gives way must stop when `displaced` fires. It is then run again from its start. */
  async admit<Result>(
    workspace: string,
    claim: ThreadClaim,
    work: (displaced?: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    for (;;) {
      const ticket = await this.waitForTurn(workspace, claim);
      try {
        return await work(ticket.displace?.signal);
      } catch (error) {
        if (!ticket.displace?.signal.aborted) throw error;
      } finally {
        this.running.delete(ticket);
        this.startWhatCan();
      }
    }
  }

  private waitForTurn(workspace: string, claim: ThreadClaim): Promise<Ticket> {
    const { lengthy, givesWay, abandoned } = claim;
    return new Promise((resolve, reject) => {
      const leave = () => {
        this.waiting.delete(ticket);
        reject(callerHasGone());
      };
      const ticket: Ticket = {
        workspace,
        lengthy,
        givesWay,
        displace: givesWay ? new AbortController() : undefined,
        start() {
          abandoned?.removeEventListener('abort', leave);
          resolve(ticket);
        },
      };
      if (abandoned?.aborted) return leave();
      this.waiting.add(ticket);
      this.startWhatCan();
      if (!this.waiting.has(ticket)) return;
      abandoned?.addEventListener('abort', leave);
      claim.onWait?.();
    });
  }

  private startWhatCan(): void {
    for (let next = this.chooseNext(); next; next = this.chooseNext()) {
      if (this.running.size >= this.threads) {
        if (!next.givesWay) [...this.running].find((one) => one.givesWay)?.displace?.abort();
        return;
      }
      this.waiting.delete(next);
      this.running.add(next);
      next.start();
    }
  }

  /** The workspace that holds the fewest threads goes first, and then whoever came first. */
  private chooseNext(): Ticket | undefined {
    const awaited = [...this.running].filter(({ givesWay }) => !givesWay);
    const countLengthy = (some: Ticket[]) => some.filter(({ lengthy }) => lengthy).length;
    let best: { ticket: Ticket; rank: number } | undefined;
    for (const ticket of this.waiting) {
      const own = awaited.filter(({ workspace }) => workspace === ticket.workspace);
      const isOverShare =
        own.length >= this.threads - 1 ||
        (ticket.lengthy === true &&
          (countLengthy(own) >= Math.max(this.threads - 2, 1) ||
            countLengthy(awaited) >= this.threads - 1));
      if (isOverShare && !ticket.givesWay) continue;
      const rank = ticket.givesWay ? Infinity : own.length;
      if (!best || rank < best.rank) best = { ticket, rank };
    }
    return best?.ticket;
  }
}
