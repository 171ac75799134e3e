/**
 * A release as plain JSON, with all that is needed to decide by it and to give reasons. The JSON
 * export and the exported JavaScript both hold one.
 */
import type { Template } from '@/server/logic/syntax/template';
import { atom, compound, float, integer, string, type Term, variable } from '@/server/logic/term';
import type { Schema } from '@/server/model/schema/schema';
import type { CaseField } from './cases/case-schema';
import type { CaseConcept } from './cases/fields';

/** Raise it when a runtime of the version before would misread the data. */
export const RELEASE_DATA_VERSION = 1;

/** An atom is a string, a small integer is a number, and a compound is its name and its arguments. */
type PackedTerm = string | number | PackedLeaf | PackedTerm[];

type PackedLeaf = { readonly [Kind in 'variable' | 'integer' | 'float' | 'string']?: string };

export interface PackedClause {
  readonly head: PackedTerm;
  readonly body?: readonly PackedTerm[];
  /** The number of a released rule. */
  readonly id?: string;
}

export interface PackedPredicate {
  readonly predicate: string;
  readonly clauses: readonly PackedClause[];
  readonly shortcuts?: readonly PackedClause[];
  /** Whether the first rule that fits gives the class. */
  readonly isOrdered?: boolean;
  readonly isTabled?: boolean;
  /** Whether the workspace has facts for it that were left out of the export. */
  readonly isLeftOut?: boolean;
}

export interface PackedConcept extends CaseConcept {
  /** Positions in the release's `predicates`. Two concepts can have different versions of one. */
  readonly predicates: readonly number[];
  /** Other predicates that a case may have values for. No rule consults them. */
  readonly otherPredicates: readonly string[];
  readonly schema: Schema;
  /** The position in the schema of the table that holds the cases. */
  readonly table?: number;
  /** The consulted fields that are no column of the schema. Their types were found from facts. */
  readonly fields: readonly CaseField[];
  readonly templates: readonly Template[];
  /** The library predicates to which the team has given a meaning of its own. */
  readonly redefined: readonly string[];
}

export interface ReleaseData {
  readonly version: number;
  readonly predicates: readonly PackedPredicate[];
  readonly concepts: readonly PackedConcept[];
}

/** What says which release a file holds. */
export interface ReleaseIdentity {
  readonly name: string;
  readonly release: number;
  readonly time: string;
  readonly checkpoint: {
    readonly workspace: string;
    readonly position: number;
    readonly hash: string;
  };
}

export function packTerm(term: Term): PackedTerm {
  if (term.kind === 'atom') return term.name;
  if (term.kind === 'variable') return { variable: term.name };
  if (term.kind === 'compound') return [term.name, ...term.args.map(packTerm)];
  if (term.kind === 'integer' && typeof term.value === 'number') return term.value;
  return { [term.kind]: String(term.value) };
}

export function unpackTerm(packed: PackedTerm): Term {
  if (typeof packed === 'string') return atom(packed);
  if (typeof packed === 'number') return integer(packed);
  if (Array.isArray(packed)) return compound(packed[0] as string, packed.slice(1).map(unpackTerm));
  if (packed.variable !== undefined) return variable(packed.variable);
  if (packed.integer !== undefined) return integer(BigInt(packed.integer));
  return packed.string === undefined ? float(Number(packed.float)) : string(packed.string);
}
