import { writeTerm } from '@/server/logic/syntax/write';
import type { Term } from '@/server/logic/term';
import { FALSE, textLiteral, untranslatable } from './syntax';

/**
 * `jsonb` is for a place that holds more than one sort: a number is a JSON number, an atom a JSON
 * string, and anything else an array that holds its Prolog text.
 */
export type SqlType = 'numeric' | 'double precision' | 'text' | 'jsonb';

/** An expression. One that is bound to a variable of a rule is never NULL. */
export interface SqlValue {
  readonly sql: string;
  readonly type: SqlType;
  /** For a user's own column of categories, in which Red and RED are one value. */
  readonly ignoresCase?: boolean;
}

export const isNumeric = (type: SqlType): boolean =>
  type === 'numeric' || type === 'double precision';

export function inferSqlType({ kind }: Term): SqlType {
  return kind === 'integer'
    ? 'numeric'
    : kind === 'float'
      ? 'double precision'
      : kind === 'atom'
        ? 'text'
        : 'jsonb';
}

/** The narrowest type that holds the values of both. */
export function widen(one: SqlType | undefined, other: SqlType): SqlType {
  if (one === undefined || one === other) return other;
  return isNumeric(one) && isNumeric(other) ? 'double precision' : 'jsonb';
}

/** A ground term as a literal of a type that holds it. */
export function literal(term: Term, type: SqlType = inferSqlType(term)): SqlValue {
  if (term.kind === 'float' && !Number.isFinite(term.value))
    throw untranslatable('a value is not a finite number');
  const number = term.kind === 'integer' || term.kind === 'float' ? String(term.value) : undefined;
  if (type === 'jsonb') {
    const json = number ?? JSON.stringify(term.kind === 'atom' ? term.name : [writeTerm(term)]);
    return { sql: `${textLiteral(json)}::jsonb`, type };
  }
  if (number === undefined)
    return { sql: textLiteral(term.kind === 'atom' ? term.name : writeTerm(term)), type };
  const bare = number.startsWith('-') ? `(${number})` : number;
  return { sql: term.kind === 'float' ? `${bare}::float8` : bare, type };
}

export function asJson({ sql, type }: SqlValue): string {
  return type === 'jsonb' ? sql : `to_jsonb(${sql}::${type})`;
}

/** NULL for a value that is no number. */
export function asNumber({ sql, type }: SqlValue): string {
  if (type === 'text') return 'NULL::float8';
  if (type === 'jsonb')
    return `(CASE WHEN jsonb_typeof(${sql}) = 'number' THEN ${sql}::float8 END)`;
  return type === 'numeric' ? `${sql}::float8` : sql;
}

export function asText({ sql, type }: SqlValue): string {
  return type === 'jsonb' ? `(${sql} #>> '{}')` : type === 'text' ? sql : `${sql}::text`;
}

export function equality(one: SqlValue, other: SqlValue): string {
  if ((one.ignoresCase ?? other.ignoresCase) && one.type === other.type)
    return `lower(${one.sql}) = lower(${other.sql})`;
  if (one.type === 'jsonb' || other.type === 'jsonb') return `${asJson(one)} = ${asJson(other)}`;
  return isNumeric(one.type) === isNumeric(other.type) ? `${one.sql} = ${other.sql}` : FALSE;
}
