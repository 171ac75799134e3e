/**
 * Every agreement figure follows from two tables of counts, and each instance adds to them
 * independently. So the app keeps them up to date answer by answer, and never reads all answers.
 */
export interface Tally {
  readonly coincidences: readonly Coincidence[];
  readonly pairings: readonly Pairing[];
}

export interface AnnotatorAnswer {
  readonly annotator: string;
  readonly value: string;
}

/** Ordered pairs of answers to one instance, over all instances that have `answers` answers. */
export interface Coincidence {
  readonly answers: number;
  readonly first: string;
  readonly second: string;
  readonly count: number;
}

/** Instances on which `annotator` said `first` and `other`, who sorts later, said `second`. */
export interface Pairing {
  readonly annotator: string;
  readonly other: string;
  readonly first: string;
  readonly second: string;
  readonly count: number;
}

/** Lists the coincidences that the answers to one instance add to the tally. */
export function listCoincidences(answers: readonly AnnotatorAnswer[]): Coincidence[] {
  const votes = countVotes(answers);
  const cells: Coincidence[] = [];
  for (const [first, firsts] of votes) {
    for (const [second, seconds] of votes) {
      const count = firsts * (first === second ? seconds - 1 : seconds);
      if (count > 0) cells.push({ answers: answers.length, first, second, count });
    }
  }
  return cells;
}

/** Lists the pairings that the answers to one instance add to the tally. */
export function listPairings(answers: readonly AnnotatorAnswer[]): Pairing[] {
  const cells: Pairing[] = [];
  for (const { annotator, value: first } of answers) {
    for (const { annotator: other, value: second } of answers) {
      if (annotator < other) cells.push({ annotator, other, first, second, count: 1 });
    }
  }
  return cells;
}

/** Adds up instances. A weight of -1 takes one out again, as when an answer is amended. */
export class Tallier {
  private readonly coincidences = new Map<string, Coincidence>();
  private readonly pairings = new Map<string, Pairing>();

  constructor(start: Tally = { coincidences: [], pairings: [] }) {
    for (const cell of start.coincidences) bump(this.coincidences, cell, 1);
    for (const cell of start.pairings) bump(this.pairings, cell, 1);
  }

  add(answers: readonly AnnotatorAnswer[], weight = 1): this {
    for (const cell of listCoincidences(answers)) bump(this.coincidences, cell, weight);
    for (const cell of listPairings(answers)) bump(this.pairings, cell, weight);
    return this;
  }

  get tally(): Tally {
    const nonZero = ({ count }: { count: number }) => count !== 0;
    return {
      coincidences: [...this.coincidences.values()].filter(nonZero),
      pairings: [...this.pairings.values()].filter(nonZero),
    };
  }
}

/**
 * Adds to one cell's count. The count is a cell's last field, and the other fields identify the
 * cell.
 */
function bump<Cell extends { count: number }>(
  cells: Map<string, Cell>,
  cell: Cell,
  weight: number,
) {
  const key = JSON.stringify(Object.values(cell).slice(0, -1));
  cells.set(key, { ...cell, count: cell.count * weight + (cells.get(key)?.count ?? 0) });
}

export function countVotes(
  answers: readonly Pick<AnnotatorAnswer, 'value'>[],
): Map<string, number> {
  const votes = new Map<string, number>();
  for (const { value } of answers) votes.set(value, (votes.get(value) ?? 0) + 1);
  return votes;
}

/** The share of pairs of answers that differ: 0 if all agree, 1 if no two do. */
export function disagreement(answers: readonly Pick<AnnotatorAnswer, 'value'>[]): number {
  const pairs = answers.length * (answers.length - 1);
  if (pairs === 0) return 0;
  const agreeing = [...countVotes(answers).values()].reduce((sum, n) => sum + n * (n - 1), 0);
  return 1 - agreeing / pairs;
}
