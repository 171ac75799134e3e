import { PrecedentError } from '@/server/errors';
import { atom, float, integer, type Constant, type Term } from '@/server/logic/term';
import type { ValueSchema } from '../schema/schema';
import { findKnownValue } from './known-values';
import { QUANTITIES, type Quantity, type ValueFormat } from './quantities';
import { splitMembers } from './sets';
import { isMissingAmong, isNoQuantity, tidy } from './spellings';

/** A cell, a form's field or a JSON value. Only a set takes a list. */
type TypedValue = Scalar | readonly Scalar[];
type Scalar = string | number | boolean | null | undefined;

type ValueReading =
  | { readonly kind: 'value'; readonly constant: Constant }
  /** The members of a set, or one known value of plain Prolog that is a compound term. */
  | { readonly kind: 'terms'; readonly terms: readonly Term[] }
  | { readonly kind: 'missing' }
  /** The reason is a whole sentence that names the column and the value. */
  | { readonly kind: 'refused'; readonly reason: string };

const MISSING: ValueReading = { kind: 'missing' };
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
  if (typeof typed === 'object') return refuse(column, JSON.stringify(typed), 'a single value');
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

/** A sentence that says why a text is no value of a quantity or of an ordered category. */
export function explainRefusal(column: ValueSchema, text: string, expected?: string): string {
  const { header, type, values = [] } = column;
  const wanted = expected ?? QUANTITIES[type]?.describe(column) ?? `one of ${values.join(', ')}`;
  const shown = text.length > CHARACTERS_QUOTED ? `${text.slice(0, CHARACTERS_QUOTED - 1)}…` : text;
  return `${header} is ${wanted}, not “${shown}”.`;
}

function refuse(column: ValueSchema, text: string, expected?: string): ValueReading {
  return { kind: 'refused', reason: explainRefusal(column, text, expected) };
}

function readQuantity(
  column: ValueSchema,
  quantity: Quantity,
  typed: NonNullable<Scalar>,
): ValueReading {
  const text = tidy(String(typed));
  if (isMissingAmong(text, column.missing) || (!column.missing && isNoQuantity(text)))
    return MISSING;
  if (typeof typed === 'number' && quantity.accepts(typed))
    return { kind: 'value', constant: toConstant(typed) };
  const value = quantity.parse(text, column);
  if (value === null) return refuse(column, text);
  return { kind: 'value', constant: toConstant(value) };
}

/** Reads an id, a category or a text. */
function readName(column: ValueSchema, typed: NonNullable<Scalar>): ValueReading {
  const { type, values = [], terms, idPrefix = '' } = column;
  const text = tidy(String(typed));
  // A known value comes before "missing", since NA can be a place.
  if (isMissingAmong(text, column.missing) && !values.includes(text)) return MISSING;
  const hasPrefix = text.toLowerCase().startsWith(idPrefix.toLowerCase());
  const name = idPrefix + (hasPrefix ? text.slice(idPrefix.length) : text);
  const known = findKnownValue(column, typeof typed === 'boolean' ? typed : name);
  // A value that has no place in the order could be compared with none of the others.
  if (known < 0 && type === 'ordered') return refuse(column, text);
  const term = terms?.[known] ?? atom(values[known] ?? name);
  if (term.kind === 'compound' || term.kind === 'variable') return { kind: 'terms', terms: [term] };
  return { kind: 'value', constant: term };
}

/** Parts a set by its column's separator, or by another usual one where that gives a known member. */
export function splitKnownMembers(column: ValueFormat, text: string): string[] {
  const isKnown = (member: string) => findKnownValue(column, tidy(member)) >= 0;
  if (isKnown(text)) return [text];
  const members = splitMembers(text, column.setSeparator);
  if (members.length !== 1) return members;
  const others = splitMembers(text);
  return others.some(isKnown) ? others : members;
}

function readSet(column: ValueSchema, typed: NonNullable<TypedValue>): ValueReading {
  const members =
    typeof typed === 'object'
      ? typed
      : typeof typed === 'string'
        ? splitKnownMembers(column, typed)
        : [typed];
  const terms = new Map<string, Term>();
  for (const member of members) {
    for (const term of readFactValues({ ...column, type: 'category' }, member))
      terms.set(term.kind === 'atom' ? term.name : `#${terms.size}`, term);
  }
  return terms.size === 0 ? MISSING : { kind: 'terms', terms: [...terms.values()] };
}
