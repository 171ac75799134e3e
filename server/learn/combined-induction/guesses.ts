import { atom, EMPTY_LIST, float, integer, list, string, type Term } from '@/server/logic/term';
import { equal, listItems, subterms } from '@/server/logic/terms';
import { isAmount, type Amount, type Space } from './space';

const ANOTHER = 'another';

function sizeOf(term: Term): number {
  return [...subterms(term)].length;
}

function numbersNear(value: Amount, landmarks: readonly Amount[]): Term[] {
  const make = (amount: number) =>
    value.kind === 'integer' ? integer(Math.round(amount)) : float(amount);
  return [value, ...landmarks].flatMap((near) =>
    [1, -1, 0].map((step) => make(Number(near.value) + step)),
  );
}

/**
 * Values to try for a variable that no fact supplies, such as the rest of a sentence or a number
 * that is only compared. The accepted value comes first, then plausible ones of the same kind.
 */
export function guessValues(space: Space, variable: number): Term[] {
  const { value, scale } = space.variables[variable]!;
  const others = space.variables.map((other) => other.value);
  const guesses = [value];
  if (scale.kind === 'hierarchy')
    guesses.push(...scale.classes.flatMap(({ members }) => members.slice(0, 8)));
  if (isAmount(value)) {
    guesses.push(...numbersNear(value, [...subterms(space.general.body)].filter(isAmount)));
  } else if (listItems(value)) {
    const lists = others.filter((other) => listItems(other) && !equal(other, value));
    guesses.push(
      ...lists.sort((a, b) => sizeOf(a) - sizeOf(b)).slice(0, 1),
      EMPTY_LIST,
      list([atom(ANOTHER)]),
    );
  } else {
    guesses.push(
      ...others.filter((other) => other.kind === value.kind && !listItems(other)).slice(0, 8),
    );
    guesses.push(value.kind === 'string' ? string(ANOTHER) : atom(ANOTHER));
  }
  return guesses.filter((guess, i) => guesses.findIndex((other) => equal(other, guess)) === i);
}
