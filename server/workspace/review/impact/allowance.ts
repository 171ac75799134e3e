/**
 * A case on which rules give up has used its whole budget of steps, which is about as much work as
 * deciding ten thousand ordinary cases. So whatever tries many cases stops after a few of those.
 */
import { FAULT, GAVE_UP } from '@/server/runtime/outcome';
import type { StoredCase } from '@/server/workspace/decisions/deciding/stored-case';
import type { Shift } from './changes';
import type { Situation } from './situation';

/** Rules may give up on this many cases, and on one more for each thousand that are tried. */
const GIVE_UPS = { atFirst: 5, casesForOneMore: 1000 };

/** It counts cases and not time, so a trial stops at the same case on every machine. */
export class GiveUpAllowance {
  private tried = 0;
  private givenUp = 0;

  get isSpent(): boolean {
    return this.givenUp >= GIVE_UPS.atFirst + Math.floor(this.tried / GIVE_UPS.casesForOneMore);
  }

  count(gaveUp: boolean): void {
    this.tried++;
    if (gaveUp) this.givenUp++;
  }
}

/** Decides cases on both sides of a change, for as long as neither side gives up too often. */
export class Comparison {
  private readonly before = new GiveUpAllowance();
  private readonly after = new GiveUpAllowance();
  /** How many cases were not compared. */
  skipped = 0;

  /** Whether the changed rules were left untried on some cases. */
  hasStopped = false;

  /**
   * Undefined for a case that is skipped. If only the rules in force give up, the changed rules are
   * still run on every case, so that a fix can be released and its own faults are found.
   */
  compare({ before, after }: Situation, concept: string, given: StoredCase): Shift | undefined {
    if (this.after.isSpent) {
      this.hasStopped = true;
      return void this.skipped++;
    }
    const outcome = after.outcomeOf(concept, given);
    const isOneSided = this.before.isSpent;
    const isTrouble = outcome === GAVE_UP || (isOneSided && outcome === FAULT);
    this.after.count(isTrouble);
    if (isOneSided && !isTrouble) return void this.skipped++;
    const earlier = before.outcomeOf(concept, given);
    if (!isOneSided) this.before.count(earlier === GAVE_UP);
    return { before: earlier, after: outcome };
  }

  /** The cases that were compared, each with its outcomes. */
  compareAll<Item extends StoredCase & { concept: string }>(
    situation: Situation,
    items: readonly Item[],
  ): (Item & Shift)[] {
    return items.flatMap((item) => {
      const shift = this.compare(situation, item.concept, item);
      return shift ? [{ ...item, ...shift }] : [];
    });
  }
}
