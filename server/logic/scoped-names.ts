/**
 * Two versions of one predicate can stand in the same knowledge if one of them has a scoped name:
 * its own name, a mark, and the name of a scope. People never see the scope, because the writer
 * and the phrasebook leave it out.
 */
import { splitPredicate } from './term';

/** It starts with a code point that Unicode reserves for a program's internal use. */
const MARK = '\uFDD0scope:';

/** A call in this scope reaches the built-in, even where the knowledge defines the same name. */
export const LIBRARY_SCOPE = 'library';

export function addScope(name: string, scope: string): string {
  return name + MARK + scope;
}

export function isScoped(nameOrPredicate: string): boolean {
  return nameOrPredicate.includes(MARK);
}

export function removeScope(name: string): string {
  const mark = name.indexOf(MARK);
  return mark < 0 ? name : name.slice(0, mark);
}

export function removePredicateScope(predicate: string): string {
  if (!isScoped(predicate)) return predicate;
  const { name, arity } = splitPredicate(predicate);
  return `${removeScope(name)}/${arity}`;
}

const LIBRARY_SUFFIX = addScope('', LIBRARY_SCOPE);

export function isInLibraryScope(name: string): boolean {
  return name.endsWith(LIBRARY_SUFFIX);
}
