import { splitPredicate } from '../term';

const CANDIDATES_TRIED = 5_000;

/** Edits between two texts, where swapping neighbours is one edit. Anything above `limit` is Infinity. */
function editDistance(a: string, b: string, limit: number): number {
  if (Math.abs(a.length - b.length) > limit) return Infinity;
  let earlier: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replace = previous[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(
        Math.min(
          previous[j]! + 1,
          row[j - 1]! + 1,
          replace,
          swapped ? earlier[j - 2]! + 1 : Infinity,
        ),
      );
    }
    if (Math.min(...row) > limit) return Infinity;
    [earlier, previous] = [previous, row];
  }
  return previous[b.length]! > limit ? Infinity : previous[b.length]!;
}

/** Case, underscores and hyphens make no difference to what was meant. */
const folded = (name: string) =>
  name
    .slice(0, 100)
    .toLowerCase()
    .replace(/(?<=.)[_\s-](?=.)/g, '');

/**
 * Measures how different two names are. Returns Infinity if one is unlikely to be a misspelling of
 * the other.
 */
function unlikeness(name: string, candidate: string): number {
  if (name === candidate) return 0;
  const [a, b] = [folded(name), folded(candidate)];
  const limit = Math.min(3, Math.floor(Math.max(a.length, b.length) / 3));
  const extended = Math.min(a.length, b.length) >= 4 && (a.includes(b) || b.includes(a));
  return 0.5 + Math.min(editDistance(a, b, limit), extended ? limit + 1 : Infinity);
}

function best(
  candidates: Iterable<string>,
  cost: (candidate: string) => number,
): string | undefined {
  let nearest: string | undefined;
  let least = Infinity;
  let left = CANDIDATES_TRIED;
  for (const candidate of candidates) {
    if (left-- === 0) break;
    const value = cost(candidate);
    if (value < least) [nearest, least] = [candidate, value];
  }
  return nearest;
}

/** Finds the candidate of which `name` is most likely a misspelling. In a tie, the first wins. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  return best(candidates, (candidate) => unlikeness(name, candidate));
}

/** Works like `nearestName` for `name/arity`, and prefers the same arity. */
export function nearestPredicate(
  predicate: string,
  candidates: Iterable<string>,
): string | undefined {
  const { name, arity } = splitPredicate(predicate);
  return best(candidates, (candidate) => {
    const other = splitPredicate(candidate);
    return unlikeness(name, other.name) + (other.arity === arity ? 0 : 0.75);
  });
}
