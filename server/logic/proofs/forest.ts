/**
 * Lists proofs in order of size. Tables that keep every derivation of every answer hold all the
 * proofs in a small graph, even where there are infinitely many.
 */
import type { Machine } from '../prover/machine';
import type { Derivation } from '../prover/tables';
import { PriorityQueue } from './priority-queue';

/** What a partial proof or a candidate costs in the memory budget, in cells. */
const ENTRY_CELLS = 40;

interface Chain<Item> {
  readonly first: Item;
  readonly rest: Chain<Item> | undefined;
}

/** A tabled answer that still needs a derivation, with the answers that it is helping to prove. */
interface Gap {
  readonly answer: number;
  readonly above: Gap | undefined;
  /**
   * The least value of `smallest` among this answer and the answers that it is helping to prove.
   */
  readonly least: number;
}

interface Partial {
  /**
   * The size of the smallest proof that would complete this partial one, if circular proofs were
   * allowed.
   */
  readonly size: number;
  /**
   * Which solution of the query the partial proof belongs to, and when it was made. These break
   * ties.
   */
  readonly solution: number;
  readonly serial: number;
  /** The derivations chosen so far, the latest first. */
  readonly chosen: Chain<Derivation>;
  readonly gaps: Chain<Gap> | undefined;
}

export class Forest {
  /** By answer, the size of its smallest proof. */
  private readonly smallest: number[] = [];
  /**
   * For each answer, whether it has exactly one proof. Such a proof needs no search, however large
   * it is.
   */
  private readonly settled: boolean[] = [];
  private readonly partials = new PriorityQueue<Partial>(
    (a, b) => (a.size - b.size || a.solution - b.solution || b.serial - a.serial) < 0,
  );
  private solutions = 0;
  private serial = 0;

  constructor(private readonly machine: Machine) {}

  /** The size below which no proof is left. */
  get least(): number {
    return this.partials.peek()?.size ?? Infinity;
  }

  get waiting(): number {
    return this.partials.size;
  }

  /** The derivation of an answer that has just one proof. `next` leaves these out. */
  onlyDerivationOf(answer: number): Derivation | undefined {
    return this.settled[answer] ? this.machine.tables.derivations[answer]![0] : undefined;
  }

  clear(): void {
    while (this.partials.pop());
  }

  /** Adds a solution of the query. All the tables that it uses are complete. */
  add(root: Derivation): void {
    this.measureNewAnswers();
    const gaps = this.gapsOf(root, undefined, undefined);
    const chosen = { first: root, rest: undefined };
    this.push({
      size: this.sizeOf(root),
      solution: this.solutions++,
      serial: this.serial++,
      chosen,
      gaps,
    });
  }

  /**
   * The derivations of the next proof of at most this size, in preorder. A best-first search over
   * partial proofs. One that uses an answer to prove that same answer explains nothing, and is dropped.
   */
  next(largest: number): Derivation[] | undefined {
    const { machine, partials, smallest } = this;
    while (partials.size > 0 && this.least <= largest) {
      const { size, solution, chosen, gaps } = partials.pop()!;
      if (!gaps) return itemsOf(chosen).reverse();
      const gap = gaps.first;
      for (const derivation of machine.tables.derivations[gap.answer]!.toReversed()) {
        machine.charge(1);
        if (derivation.premises.some((premise) => this.isAbove(premise, gap))) continue;
        this.push({
          size: size - smallest[gap.answer]! + this.sizeOf(derivation),
          solution,
          serial: this.serial++,
          chosen: { first: derivation, rest: chosen },
          gaps: this.gapsOf(derivation, gap, gaps.rest),
        });
      }
    }
    return undefined;
  }

  private push(partial: Partial): void {
    this.machine.afford(this.partials.size * ENTRY_CELLS);
    this.partials.push(partial);
  }

  private isAbove(answer: number, start: Gap): boolean {
    const size = this.smallest[answer]!;
    for (let gap: Gap | undefined = start; gap && gap.least <= size; gap = gap.above) {
      this.machine.tick();
      if (gap.answer === answer) return true;
    }
    return false;
  }

  private gapsOf(
    { premises }: Derivation,
    above: Gap | undefined,
    rest: Partial['gaps'],
  ): Partial['gaps'] {
    let gaps = rest;
    for (const answer of premises.toReversed()) {
      if (this.settled[answer]) continue;
      const least = Math.min(this.smallest[answer]!, above?.least ?? Infinity);
      gaps = { first: { answer, above, least }, rest: gaps };
    }
    return gaps;
  }

  private sizeOf({ weight, premises }: Derivation): number {
    const size = premises.reduce((sum, premise) => sum + this.smallest[premise]!, weight);
    return Math.min(size, Number.MAX_SAFE_INTEGER);
  }

  /** Dijkstra's algorithm as Knuth (1977) extends it to grammars, over the answers not yet measured. */
  private measureNewAnswers(): void {
    const { machine, smallest, settled } = this;
    const { derivations } = machine.tables;
    const first = smallest.length;
    const candidates = new PriorityQueue<{ answer: number; size: number }>(
      (a, b) => (a.size - b.size || a.answer - b.answer) < 0,
    );
    const users = new Map<number, { answer: number; derivation: Derivation; missing: number }[]>();
    for (let answer = first; answer < derivations.length; answer++) {
      smallest.push(Infinity);
      settled.push(false);
      for (const derivation of derivations[answer]!.sort(byPath)) {
        machine.charge(1);
        const unmeasured = derivation.premises.filter((premise) => premise >= first);
        const use = { answer, derivation, missing: unmeasured.length };
        if (use.missing === 0) candidates.push({ answer, size: this.sizeOf(derivation) });
        for (const premise of unmeasured) {
          if (!users.get(premise)?.push(use)) users.set(premise, [use]);
        }
      }
    }
    for (let next = candidates.pop(); next; next = candidates.pop()) {
      if (smallest[next.answer] !== Infinity) continue;
      smallest[next.answer] = next.size;
      const [only, second] = derivations[next.answer]!;
      settled[next.answer] = !second && only!.premises.every((premise) => settled[premise]);
      for (const use of users.get(next.answer) ?? []) {
        if (--use.missing === 0)
          candidates.push({ answer: use.answer, size: this.sizeOf(use.derivation) });
      }
    }
  }
}

function byPath({ path: a }: Derivation, { path: b }: Derivation): number {
  const first = a.findIndex((choice, i) => choice !== b[i]);
  return first < 0 ? a.length - b.length : a[first]! - (b[first] ?? -1);
}

function itemsOf<Item>(chain: Chain<Item>): Item[] {
  const items: Item[] = [];
  for (let link: Chain<Item> | undefined = chain; link; link = link.rest) items.push(link.first);
  return items;
}
