/** The errors with which the machine stops before the search is over. */
import { writeTerm } from '../syntax/write';
import { atom, compound, variable, type Term } from '../term';

/** The budget ran out. `catch/3` never sees this. */
export class OutOfBudget extends Error {
  constructor(readonly resource: 'steps' | 'memory') {
    super(`Out of ${resource}`);
  }
}

/** A mistake in the program that `catch/3` may not hide, since no answer could be trusted. */
export class ProgramFault extends Error {}

/** A Prolog exception. If nothing catches the ball, the message tells the user what went wrong. */
export class Thrown extends Error {
  constructor(
    readonly ball: Term,
    message: string,
  ) {
    super(message);
  }
}

/**
 * The error for an unbound variable. Its message is completed from the failing goal, which names
 * the variable.
 */
export class Unbound extends Thrown {
  constructor() {
    super(errorBall(atom('instantiation_error')), 'a value that it needs is not known yet');
  }
}

export function errorBall(formal: Term): Term {
  return compound('error', [formal, variable('_')]);
}

/** An ISO error term, `error(name(...details), _)`. Details given as text are atoms. */
export function isoError(
  name: string,
  details: readonly (Term | string)[],
  message: string,
): Thrown {
  const args = details.map((detail) => (typeof detail === 'string' ? atom(detail) : detail));
  return new Thrown(errorBall(compound(name, args)), message);
}

export function shown(term: Term): string {
  return writeTerm(term, { spaced: true, maxLength: 200 });
}

const EXPECTED = new Map([
  ['assoc', 'an association list, as from list_to_assoc/2'],
  ['atom', 'a name'],
  ['atomic', 'a name or a number'],
  ['callable', 'a goal'],
  ['character', 'a single character'],
  ['character_code', 'a character code'],
  ['compound', 'a term with arguments'],
  ['integer', 'a whole number'],
  ['non_empty_list', 'a list with something in it'],
  ['nonneg', 'a whole number of 0 or more'],
  ['not_less_than_one', 'a whole number of 1 or more'],
  ['not_less_than_zero', 'a whole number of 0 or more'],
  ['order', 'one of @<, @=<, @> and @>='],
  ['pair', 'a pair Key-Value'],
  ['positive_integer', 'a whole number of 1 or more'],
  ['text', 'text'],
]);

function mismatch(kind: string, expected: Term | string, found: Term): Thrown {
  const name = typeof expected === 'string' ? expected : shown(expected);
  const words = EXPECTED.get(name) ?? `a ${name.replaceAll('_', ' ')}`;
  return isoError(kind, [expected, found], `it needs ${words}, but got ${shown(found)}`);
}

export const typeError = (type: Term | string, found: Term) => mismatch('type_error', type, found);
export const domainError = (domain: Term | string, found: Term) =>
  mismatch('domain_error', domain, found);

export function cyclicTerm(): Thrown {
  const message = 'a term contains itself, as after X = f(X), and so has no end';
  return isoError('representation_error', ['acyclic_term'], message);
}
