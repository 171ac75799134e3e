import { PrecedentError } from '@/server/errors';
import { atom, float, integer, type Constant, type Term } from '@/server/logic/term';
import type { ValueSchema } from '../schema/schema';
import { findKnownValue } from './known-values';
import { QUANTITIES, type Quantity } from './quantities';
import { isMissing, isNoQuantity, tidy } from './spellings';

/** A cell, a form's field or a JSON value. Only a set takes a list. */
export type TypedValue = Scalar | readonly Scalar[];
type Scalar = string | number | boolean | null | undefined;

export type ValueReading =
  | { readonly kind: 'value'; readonly constant: Constant }
  /** The members of a set, or one known value of plain Prolog that is a compound term. */
  | { readonly kind: 'terms'; readonly terms: readonly Term[] }
  | { readonly kind: 'missing' }
  /** The reason is a whole sentence that names the column and the value. */
  | { readonly kind: 'refused'; readonly reason: string };

const MISSING: ValueReading = { kind: 'missing' };
const SET_SEPARATORS = /[;,|\n]/;
const CHARACTERS_QUOTED = 60;

/** Texts are atoms, so `00140` keeps its zeros and no learner mistakes an id for an amount. */
export function toConstant(value: string | number): Constant {
  if (typeof value === 'string') return atom(value);
  return Number.isSafeInteger(value) ? integer(value) : float(value);
}

/**
 * Reads a value as someone gave it, into what the column's facts hold. A category that the column
 * has never had is kept as it was typed: `findKnownValue` tells whether it is new.
 */
export function readValue(column: ValueSchema, typed: TypedValue): ValueReading {
  if (typed === null || typed === undefined) return MISSING;
  if (column.type === 'set') return readSet(column, typed);
  if (typeof typed === 'object') return refuse(column, 'a single value', JSON.stringify(typed));
  const quantity = QUANTITIES[column.type];
  return quantity ? readQuantity(column, quantity, typed) : readName(column, typed);
}

/** As `readValue`, but gives the value of each fact to state, and throws a refusal. */
export function readFactValues(column: ValueSchema, typed: TypedValue): readonly Term[] {
  const reading = readValue(column, typed);
  if (reading.kind === 'refused') throw new PrecedentError('bad-input', reading.reason);
  if (reading.kind === 'missing') return [];
  return reading.kind === 'value' ? [reading.constant] : reading.terms;
}

function refuse({ header }: ValueSchema, expected: string, text: string): ValueReading {
  const shown = text.length > CHARACTERS_QUOTED ? `${text.slice(0, CHARACTERS_QUOTED - 1)}…` : text;
  return { kind: 'refused', reason: `${header} is ${expected}, not “${shown}”.` };
}

function readQuantity(
  column: ValueSchema,
  quantity: Quantity,
  typed: NonNullable<Scalar>,
): ValueReading {
  if (typeof typed === 'number' && quantity.accepts(typed))
    return { kind: 'value', constant: toConstant(typed) };
  const text = tidy(String(typed));
  if (isMissing(text) || isNoQuantity(text)) return MISSING;
  const value = quantity.parse(text, column);
  if (value === null) return refuse(column, quantity.describe(column), text);
  return { kind: 'value', constant: toConstant(value) };
}

/** Reads an id, a category or a text. */
function readName(column: ValueSchema, typed: NonNullable<Scalar>): ValueReading {
  const { type, values = [], terms, idPrefix = '' } = column;
  const text = tidy(String(typed));
  // A known value comes before "missing", since NA can be a place.
  if (isMissing(text) && !values.includes(text)) return MISSING;
  const hasPrefix = text.toLowerCase().startsWith(idPrefix.toLowerCase());
  const name = idPrefix + (hasPrefix ? text.slice(idPrefix.length) : text);
  const known = findKnownValue(column, typeof typed === 'boolean' ? typed : name);
  // A value that has no place in the order could be compared with none of the others.
  if (known < 0 && type === 'ordered') return refuse(column, `one of ${values.join(', ')}`, text);
  const term = terms?.[known] ?? atom(values[known] ?? name);
  if (term.kind === 'compound' || term.kind === 'variable') return { kind: 'terms', terms: [term] };
  return { kind: 'value', constant: term };
}

function readSet(column: ValueSchema, typed: NonNullable<TypedValue>): ValueReading {
  const isOneMember = typeof typed !== 'string' || findKnownValue(column, tidy(typed)) >= 0;
  const members =
    typeof typed === 'object' ? typed : isOneMember ? [typed] : typed.split(SET_SEPARATORS);
  const terms = new Map<string, Term>();
  for (const member of members) {
    for (const term of readFactValues({ ...column, type: 'category' }, member))
      terms.set(term.kind === 'atom' ? term.name : `#${terms.size}`, term);
  }
  return terms.size === 0 ? MISSING : { kind: 'terms', terms: [...terms.values()] };
}
