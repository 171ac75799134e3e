import type { Place, Problem } from '@/server/errors';
import { NEGATIVE, POSITIVE, type Example } from '@/server/learn/task';
import { LIMITS } from '@/server/limits';
import type { SourceClause } from '@/server/logic/syntax/read';
import { writePredicate, writeTerm } from '@/server/logic/syntax/write';
import { isCallable, getPredicate, type Term } from '@/server/logic/term';
import { argsIf, isGround } from '@/server/logic/terms';

/** Collects examples as they are read, and settles which predicate they are about. */
export class ExampleReader {
  readonly problems: Problem[] = [];
  private readonly byPredicate = new Map<string, { place: Place; examples: Example[] }>();

  /** Takes a clause of Popper's file: `pos(Instance)` or `neg(Instance)`. */
  addLabelled(clause: SourceClause): void {
    const positive = argsIf(clause.head, 'pos', 1);
    const instance = (positive ?? argsIf(clause.head, 'neg', 1))?.[0];
    if (instance) this.add(clause, positive ? POSITIVE : NEGATIVE, instance);
    else {
      const shown = writeTerm(clause.head, { maxLength: 60 });
      this.refuse(
        clause.place,
        `${shown} is not an example. Write pos(Instance). or neg(Instance).`,
      );
    }
  }

  add({ head, body, place }: SourceClause, label: number, instance: Term = head): void {
    if (body.length > 0)
      this.refuse(place, 'An example is a fact. Move this rule to the background.');
    else if (!isCallable(instance))
      this.refuse(place, 'An example is a call of the target, as in pos(parent(ann, bob)).');
    else if (!isGround(instance)) {
      this.refuse(
        place,
        "This example has a variable in it. Start each name with a small letter, or put it in quotes: 'Ann'.",
      );
    } else {
      const predicate = getPredicate(instance);
      if (!this.byPredicate.has(predicate))
        this.byPredicate.set(predicate, { place, examples: [] });
      this.byPredicate.get(predicate)!.examples.push({ instance, label });
    }
  }

  /** Undefined, with an error among the problems, if the target is not clear. */
  settle(
    heads: readonly string[],
    file: string,
  ): { target: string; examples: Example[] } | undefined {
    const found = [...this.byPredicate.keys()];
    const target = found.find((predicate) => heads.includes(predicate)) ?? found[0];
    if (target === undefined) {
      if (this.problems.length === 0) this.refuse(undefined, `${file} holds no examples.`);
      return undefined;
    }
    for (const [predicate, { place }] of this.byPredicate) {
      const about = `This example is about ${writePredicate(predicate)}`;
      if (heads.length > 0 && !heads.includes(target)) {
        this.refuse(
          place,
          `${about}, but the bias declares ${writePredicate(heads[0]!)} as the head. Make them agree.`,
        );
      } else if (predicate !== target && heads.length > 0) {
        const message = `${about}. Only ${writePredicate(target)} is learned, so all such examples are left out.`;
        this.problems.push({ severity: 'warning', message, place });
      } else if (predicate !== target) {
        this.refuse(
          place,
          `${about}, and the first is about ${writePredicate(target)}. Fix it, or choose one with head_pred in bias.pl.`,
        );
      }
    }
    return { target, examples: this.byPredicate.get(target)!.examples };
  }

  private refuse(place: Place | undefined, message: string): void {
    if (this.problems.length < LIMITS.problems)
      this.problems.push({ severity: 'error', message, place });
  }
}
