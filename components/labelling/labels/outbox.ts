import { isPassing, getHttpStatus } from '@/components/shell/trpc';
import { newCommandId } from '@/components/shell/use-command';
import type { AnswerReason } from '@/server/workspace/labelling/labels/instance';

/** An answer to a group of tick boxes. `ticked` is null for unsure. */
export interface Ticks {
  readonly ticked: readonly string[] | null;
  /** How many boxes the card had. */
  readonly boxes: number;
}

/** An answer, the reasons for one, or with a null answer, the taking back of one. */
export interface PendingAnswer {
  readonly concept: string;
  readonly inquiry: number | null;
  readonly instance: string;
  readonly answer: string | null;
  readonly note?: string;
  /** If they are given, the answer has been added before, and only these are sent. */
  readonly reasons?: readonly AnswerReason[];
  /** The version of the case that the member had before them. */
  readonly seen?: number;
  /** The version of the guidelines that the member had before them. */
  readonly guidelines?: number;
  /** If they are given, the entry is about all the boxes of a group, and `answer` only says it in words. */
  readonly ticks?: Ticks;
}

export interface Unsent extends PendingAnswer {
  readonly commandId: string;
  readonly order: number;
  /** Why the server would not take it. It stays until the member has seen that. */
  readonly refusal?: string;
}

interface OutboxState {
  readonly unsent: readonly Unsent[];
  /** Why the last attempt to send failed, if it did and will be repeated. */
  readonly stalled: false | 'unreachable' | 'signed-out';
}

/** The part of `localStorage` that an outbox uses. */
type OutboxStorage = Pick<Storage, 'length' | 'key' | 'getItem' | 'setItem' | 'removeItem'>;

const nameCase = ({ concept, inquiry, instance }: PendingAnswer) =>
  `${concept} ${inquiry} ${instance}`;

/**
 * Counts the cases that some entries are about. A case is `answered` if its entries end in an answer,
 * and so not if that was taken back, or if only its reasons are left to send.
 */
export function countCases(entries: readonly PendingAnswer[]) {
  const answers = entries.filter(({ reasons }) => !reasons);
  const latest = new Map(answers.map((one) => [nameCase(one), one.answer]));
  return {
    all: new Set(entries.map(nameCase)).size,
    answered: [...latest.values()].filter((answer) => answer !== null).length,
  };
}

const RETRY_MS = 2000;

/** These errors go away by waiting or by signing in again, so they are no refusal of the answer. */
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
  private retry?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly prefix: string,
    private readonly send: (reply: Unsent) => Promise<unknown>,
    /** A browser whose storage is switched off throws when it is asked for it. */
    private readonly getStorage: () => OutboxStorage,
  ) {
    this.state = { unsent: this.read(), stalled: false };
  }

  /** Whether closing the page would lose something. */
  get hasUnstored(): boolean {
    return this.unstored.size > 0;
  }

  readonly snapshot = (): OutboxState => this.state;

  readonly subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  add(reply: PendingAnswer): void {
    const order = Math.max(Date.now(), (this.state.unsent.at(-1)?.order ?? 0) + 1);
    const entry = { ...reply, commandId: newCommandId(), order };
    this.store(entry);
    this.discardReplaced(entry);
    void this.flush();
  }

  discard({ commandId }: Unsent): void {
    this.unstored.delete(commandId);
    try {
      this.getStorage().removeItem(this.prefix + commandId);
    } catch {
      // Without a storage, the entry was only in `unstored`.
    }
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
        this.discardReplaced(next);
      } catch (error) {
        if (mayPass(error)) {
          this.retry = setTimeout(() => void this.flush(), RETRY_MS);
          this.state = {
            ...this.state,
            stalled: getHttpStatus(error) === 401 ? 'signed-out' : 'unreachable',
          };
          break;
        }
        const refusal = error instanceof Error ? error.message : 'It was refused.';
        this.state = { ...this.state, stalled: false };
        this.store({ ...next, refusal });
      }
    }
    this.sending = false;
    this.publish();
  }

  /**
   * Drops the earlier entries for a case that need not be sent any more: reasons that newer reasons
   * replace, and whatever was refused before a newer answer, which trying again would overwrite.
   */
  private discardReplaced(entry: Unsent): void {
    for (const other of this.read()) {
      const isEarlier = other.order < entry.order && nameCase(other) === nameCase(entry);
      if (isEarlier && (entry.reasons ? other.reasons : other.refusal)) this.discard(other);
    }
  }

  private store(reply: Unsent): void {
    try {
      this.getStorage().setItem(this.prefix + reply.commandId, JSON.stringify(reply));
      this.unstored.delete(reply.commandId);
    } catch {
      this.unstored.set(reply.commandId, reply);
    }
    this.publish();
  }

  private read(): Unsent[] {
    const replies = new Map<string, Unsent>();
    try {
      const storage = this.getStorage();
      const keys = Array.from({ length: storage.length }, (_, at) => storage.key(at) ?? '');
      for (const key of keys.filter((one) => one.startsWith(this.prefix))) {
        const reply = JSON.parse(storage.getItem(key) ?? 'null') as Unsent | null;
        if (reply) replies.set(reply.commandId, reply);
      }
    } catch {
      // Without a storage, everything is in `unstored`.
    }
    return [...new Map([...replies, ...this.unstored]).values()].sort((a, b) => a.order - b.order);
  }

  /** Reads the storage again, which another tab may have changed, and tells the listeners. */
  publish(): void {
    const unsent = this.read();
    const isWaiting = unsent.some(({ refusal }) => refusal === undefined);
    this.state = { unsent, stalled: isWaiting && this.state.stalled };
    for (const listener of this.listeners) listener();
  }
}
