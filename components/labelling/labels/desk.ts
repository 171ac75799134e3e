import type { Failure } from '@/components/ui/notice';
import type { Outputs } from '@/server/api/root';
import type { AnswerReason } from '@/server/workspace/labelling/labels/instance';
import { toggleReason } from '@/server/workspace/labelling/reasons/pointing';
import type { Outbox, PendingAnswer, Ticks } from './outbox';

type Offer = Outputs['labels']['next'];
/** A card is `refreshed` if its facts changed while it was on the screen. */
export type CaseCard = Offer['cards'][number] & { readonly refreshed?: boolean };

export interface QueueScope {
  readonly concept: string;
  readonly inquiry: number | null;
}

export interface GivenAnswer {
  readonly card: CaseCard;
  readonly answer: string;
  readonly note: string;
  readonly reasons: readonly AnswerReason[];
  readonly ticks?: Ticks;
}

/**
 * A case that is not a row of a table has no columns to point at. A reason for several tick
 * boxes would not say which of them it is for.
 */
export const canBeExplained = ({ card, ticks }: Pick<GivenAnswer, 'card' | 'ticks'>): boolean =>
  !ticks && card.fields.length + card.related.length > 0;

type AnswerOptions = Pick<PendingAnswer, 'guidelines' | 'ticks'> & { thenExplain?: boolean };

interface Server {
  next(request: { want: number; holding: string[]; skip: string[] }): Promise<Offer>;
  reload(instances: string[]): Promise<CaseCard[]>;
  release(request: { instances: string[]; skipped: boolean }): Promise<unknown>;
}

export interface DeskState {
  /** The case on the screen, and those that are loaded behind it. */
  readonly cards: readonly CaseCard[];
  /** This visit's answers, the latest last. */
  readonly given: readonly GivenAnswer[];
  /** Whether the latest of them is on the screen, in place of the first card, for its reasons. */
  readonly isExplaining: boolean;
  readonly note: string;
  readonly skipped: number;
  readonly loading: boolean;
  readonly error: Failure | null;
}

/** Enough to work through a short outage, and few enough to leave colleagues their share. */
const CARDS_HELD = 6;
const REFILL_AT = 3;
const MOST_NAMED = 200;

/** One member at one queue. Every key acts at once on what is loaded; the server follows. */
export class Desk {
  private state: DeskState = {
    cards: [],
    given: [],
    isExplaining: false,
    note: '',
    skipped: 0,
    loading: true,
    error: null,
  };
  private readonly listeners = new Set<() => void>();
  private untoldSkips: string[] = [];
  private filling = false;
  private fillAgain = false;
  private mayBeStale = false;
  private isReordered = false;

  constructor(
    private readonly scope: QueueScope,
    private readonly outbox: Outbox,
    private readonly server: Server,
  ) {}

  readonly snapshot = (): DeskState => this.state;

  readonly subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  answer(answer: string, { thenExplain = false, guidelines, ticks }: AnswerOptions = {}): void {
    const {
      cards: [card, ...cards],
      given,
      note,
    } = this.state;
    if (!card || this.state.isExplaining) return;
    this.outbox.add({
      ...this.scope,
      instance: card.id,
      answer,
      note: note.trim() || undefined,
      seen: card.version,
      guidelines,
      ticks,
    });
    this.set({
      cards,
      given: [...given.slice(-MOST_NAMED), { card, answer, note, reasons: [], ticks }],
      isExplaining: thenExplain && canBeExplained({ card, ticks }),
      note: '',
      loading: cards.length === 0,
    });
    if (cards.length <= REFILL_AT) void this.fill();
  }

  /** Brings back the case that was answered last, so that the member can say why. */
  explain(): void {
    const last = this.state.given.at(-1);
    if (last && canBeExplained(last)) this.set({ isExplaining: true });
  }

  /** Adds a reason to the latest answer, or removes it if it is there. */
  point(reason: AnswerReason): void {
    const { given, isExplaining } = this.state;
    const last = given.at(-1);
    if (!last || !isExplaining) return;
    const { card, answer } = last;
    const reasons = toggleReason(last.reasons, reason);
    this.outbox.add({ ...this.scope, instance: card.id, answer, reasons, seen: card.version });
    this.set({ given: given.with(-1, { ...last, reasons }) });
  }

  proceed(): void {
    this.set({ isExplaining: false });
  }

  skip(): void {
    const [card, ...cards] = this.state.cards;
    if (!card || this.state.isExplaining) return;
    this.untoldSkips.push(card.id);
    this.set({ cards, note: '', loading: cards.length === 0 });
    void this.fill();
  }

  undo(): void {
    const { given, cards } = this.state;
    const last = given.at(-1);
    if (!last) return;
    this.outbox.add({ ...this.scope, instance: last.card.id, answer: null, ticks: last.ticks });
    this.set({
      cards: [last.card, ...cards],
      given: given.slice(0, -1),
      note: last.note,
      isExplaining: false,
    });
    void this.refresh();
  }

  write(note: string): void {
    this.set({ note });
  }

  async showSkipped(): Promise<void> {
    await this.server.release({ instances: [], skipped: true }).catch(() => {});
    await this.fill();
  }

  /** If this gets lost, the reservations time out. */
  leave(): void {
    const unsent = this.unsent();
    const instances = this.state.cards.map(({ id }) => id).filter((id) => !unsent.includes(id));
    if (instances.length > 0) this.server.release({ instances, skipped: false }).catch(() => {});
  }

  /** Loads the held cards again, after the facts have changed. If that fails, the next fill does. */
  async refresh(): Promise<void> {
    // Cards that are on their way may have been made before the change.
    this.mayBeStale = this.filling;
    const held = this.state.cards.map(({ id }) => id);
    if (held.length === 0) return;
    try {
      const fresh = await this.server.reload(held);
      const cards = this.state.cards.map((card, at) => {
        const now = fresh.find(({ id, version }) => id === card.id && version >= card.version);
        const refreshed = card.refreshed || (at === 0 && now?.version !== card.version);
        return now ? { ...now, refreshed } : card;
      });
      this.set({ cards });
    } catch {
      this.mayBeStale = true;
    }
  }

  /**
   * Exchanges the cards behind the one on the screen for the new front of the queue. Otherwise the
   * learner's choice would reach the member only after all the cards that are held.
   */
  async followNewOrder(): Promise<void> {
    this.isReordered = true;
    await this.fill();
  }

  /** Renews the reservations, drops the cases that need no answer any more, and loads further ones. */
  async fill(): Promise<void> {
    this.fillAgain = this.filling;
    if (this.filling) return;
    this.filling = true;
    const unsent = this.unsent();
    const held = this.state.cards.map(({ id }) => id);
    const returned = this.isReordered ? held.slice(1).filter((id) => !unsent.includes(id)) : [];
    const shown = held.filter((id) => !returned.includes(id));
    this.isReordered = false;
    const skip = this.untoldSkips.slice(0, MOST_NAMED);

    try {
      if (returned.length > 0) await this.server.release({ instances: returned, skipped: false });
      const holding = [...new Set([...shown, ...unsent])].slice(0, MOST_NAMED);
      const offer = await this.server.next({
        want: Math.max(0, CARDS_HELD - shown.length),
        holding,
        skip,
      });
      this.untoldSkips = this.untoldSkips.slice(skip.length);
      // The server cannot know yet about a case whose answer is being taken back.
      const pending = [...unsent, ...this.unsent()];
      const stays = (id: string) =>
        !shown.includes(id) || offer.kept.includes(id) || pending.includes(id);
      const kept = this.state.cards.filter(({ id }, at) =>
        returned.includes(id) ? at === 0 : stays(id),
      );
      // A returned card that has come onto the screen meanwhile stays, and needs its reservation again.
      if (kept.some(({ id }) => returned.includes(id))) this.fillAgain = true;
      const answered = this.state.given
        .map(({ card }) => card.id)
        .filter((id) => returned.includes(id));
      const known = [...kept.map(({ id }) => id), ...pending, ...answered, ...this.untoldSkips];
      const cards = [...kept, ...offer.cards.filter(({ id }) => !known.includes(id))];
      const note = cards[0]?.id === this.state.cards[0]?.id ? this.state.note : '';
      this.set({ cards, note, skipped: offer.skipped, loading: false, error: null });
    } catch (error) {
      this.set({ loading: false, error: error as Failure });
    }
    this.filling = false;
    if (this.mayBeStale) void this.refresh();
    if (this.fillAgain) await this.fill();
  }

  private unsent(): string[] {
    const { concept, inquiry } = this.scope;
    return this.outbox
      .snapshot()
      .unsent.filter((reply) => reply.concept === concept && reply.inquiry === inquiry)
      .map(({ instance }) => instance);
  }

  private set(change: Partial<DeskState>): void {
    this.state = { ...this.state, ...change };
    for (const listener of this.listeners) listener();
  }
}
