import { isPassing, getHttpStatus } from '@/components/shell/trpc';
import { newCommandId } from '@/components/shell/use-command';

/** An answer, or with a null answer, the taking back of one. */
export interface PendingAnswer {
  readonly concept: string;
  readonly inquiry: number | null;
  readonly instance: string;
  readonly answer: string | null;
  readonly note?: string;
  /** The version of the case that the member had before them. */
  readonly seen?: number;
}

export interface Unsent extends PendingAnswer {
  readonly commandId: string;
  readonly order: number;
  /** Why the server would not take it. It stays until the member has seen that. */
  readonly refusal?: string;
}

export interface OutboxState {
  readonly unsent: readonly Unsent[];
  /** Whether the last attempt to send got no answer. */
  readonly stalled: boolean;
}

const RETRY_MS = 2000;

/** Signing in again or waiting will mend these, so they are no refusal of the answer. */
const mayPass = (error: unknown) =>
  isPassing(error) || [401, 429].includes(getHttpStatus(error) ?? 0);

/**
 * One member's answers on their way to one workspace. Each is in the browser's storage before it
 * is sent, under a key of its own so that tabs never overwrite each other, and is sent in order
 * under one command id until the server has it. So it survives a reload, and counts once.
 */
export class Outbox {
  private state: OutboxState = { unsent: [], stalled: false };
  /** What the storage would not take, as when it is full or switched off. */
  private readonly unstored = new Map<string, Unsent>();
  private readonly listeners = new Set<() => void>();
  private sending = false;
  private retry?: number;

  constructor(
    private readonly prefix: string,
    private readonly send: (reply: Unsent) => Promise<unknown>,
  ) {
    this.state = { unsent: this.read(), stalled: false };
    window.addEventListener('online', () => void this.flush());
    window.addEventListener('storage', ({ key }) => key?.startsWith(prefix) && this.publish());
    window.addEventListener(
      'beforeunload',
      (event) => this.unstored.size > 0 && event.preventDefault(),
    );
  }

  readonly snapshot = (): OutboxState => this.state;

  readonly subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  add(reply: PendingAnswer): void {
    const order = Math.max(Date.now(), (this.state.unsent.at(-1)?.order ?? 0) + 1);
    this.store({ ...reply, commandId: newCommandId(), order });
    void this.flush();
  }

  discard({ commandId }: Unsent): void {
    if (!this.unstored.delete(commandId)) localStorage.removeItem(this.prefix + commandId);
    this.publish();
  }

  tryAgain(reply: Unsent): void {
    this.store({ ...reply, refusal: undefined });
    void this.flush();
  }

  async flush(): Promise<void> {
    if (this.sending) return;
    this.sending = true;
    clearTimeout(this.retry);
    for (let next; (next = this.read().find(({ refusal }) => refusal === undefined));) {
      try {
        await this.send(next);
        this.state = { ...this.state, stalled: false };
        this.discard(next);
      } catch (error) {
        if (mayPass(error)) {
          this.retry = window.setTimeout(() => void this.flush(), RETRY_MS);
          this.state = { ...this.state, stalled: true };
          break;
        }
        this.store({
          ...next,
          refusal: error instanceof Error ? error.message : 'It was refused.',
        });
      }
    }
    this.sending = false;
    this.publish();
  }

  private store(reply: Unsent): void {
    try {
      localStorage.setItem(this.prefix + reply.commandId, JSON.stringify(reply));
      this.unstored.delete(reply.commandId);
    } catch {
      this.unstored.set(reply.commandId, reply);
    }
    this.publish();
  }

  private read(): Unsent[] {
    const replies = new Map<string, Unsent>();
    try {
      for (const key of Object.keys(localStorage).filter((one) => one.startsWith(this.prefix))) {
        const reply = JSON.parse(localStorage.getItem(key) ?? 'null') as Unsent | null;
        if (reply) replies.set(reply.commandId, reply);
      }
    } catch {
      // Without a storage, everything is in `unstored`.
    }
    return [...new Map([...replies, ...this.unstored]).values()].sort((a, b) => a.order - b.order);
  }

  private publish(): void {
    const unsent = this.read();
    this.state = { unsent, stalled: this.state.stalled && unsent.length > 0 };
    for (const listener of this.listeners) listener();
  }
}
