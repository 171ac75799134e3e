/** Which clauses of the sources a release fixes, and which facts stay live. */
import { hash } from 'node:crypto';
import { isBuiltIn } from '@/server/logic/builtins/catalogue';
import type { Knowledge } from '@/server/logic/knowledge';
import {
  isFactBlock,
  expandPart,
  type DefinitionPart,
  type Source,
} from '@/server/logic/knowledge/source';
import { writeClause } from '@/server/logic/syntax/write';
import type { Clause } from '@/server/logic/term';
import { isGround, renameClause, subterms } from '@/server/logic/terms';
import { listCalls } from './calls';
import type { FixedPredicate } from './rule-set';

/** A source of a workspace. The facts of any other source count as fixed. */
export interface WorkspaceSource extends Source {
  /** Ids rise in the order in which sources are loaded. */
  readonly id?: number;
  /** False for reference data and declarations. */
  readonly hasLiveFacts?: boolean;
}

export const listSources = (knowledge: Knowledge): readonly WorkspaceSource[] => knowledge.sources;

const isGroundFact = ({ head, body }: Clause) => body.length === 0 && isGround(head);

export const holdsOnlyFacts = (part: DefinitionPart): boolean =>
  isFactBlock(part) || isGroundFact(part);

/** Built from the terms, so that it survives new variable names and any change to the writer. */
function encodeClause(clause: Clause): string {
  const { head, body } = renameClause(clause);
  const tokens = [...subterms([head, ...body])].map((term) => [
    term.kind,
    'name' in term ? term.name : String(term.value),
    term.kind === 'compound' ? term.args.length : 0,
  ]);
  return JSON.stringify(tokens);
}

type Traits = Partial<Pick<FixedPredicate, 'status' | 'isOwn' | 'takesLiveFacts' | 'isTabled'>>;
type Group = { readonly source: number | null; readonly clauses: readonly Clause[] };

export function fixPredicate(
  predicate: string,
  groups: readonly Group[],
  { status = 'defined', isOwn = false, takesLiveFacts = false, isTabled = false }: Traits,
  isDefined: (predicate: string) => boolean = () => false,
): FixedPredicate {
  const clauses = groups.flatMap((group) => group.clauses);
  // Which source holds the clauses matters only for their order among the live facts.
  const places = takesLiveFacts ? groups.map(({ source }) => source) : [];
  const meaning = [status === 'built-in', takesLiveFacts, isTabled, places];
  return {
    predicate,
    status,
    isOwn,
    fixed: groups.map(({ source, clauses: given }) => ({
      source,
      clauses: given.map((clause) => writeClause(clause)),
    })),
    hasRules: !clauses.every(isGroundFact),
    takesLiveFacts,
    isTabled,
    calls: listCalls(clauses, isDefined),
    fingerprint: hash('sha256', JSON.stringify(meaning) + clauses.map(encodeClause).join(), 'hex'),
  };
}

const descriptions = new WeakMap<Knowledge, Map<string, FixedPredicate>>();

/**
 * What a release would fix of a predicate today. Facts that stand in one source with rules for the
 * same predicate are its base cases and exceptions, so they are fixed with those rules.
 */
export function readPredicate(basic: Knowledge, predicate: string): FixedPredicate {
  let known = descriptions.get(basic);
  if (!known) descriptions.set(basic, (known = new Map<string, FixedPredicate>()));
  let description = known.get(predicate);
  if (!description) known.set(predicate, (description = describePredicate(basic, predicate)));
  return description;
}

function describePredicate(basic: Knowledge, predicate: string): FixedPredicate {
  if (isBuiltIn(predicate) && !basic.defines(predicate))
    return fixPredicate(predicate, [], { status: 'built-in' });
  const definition = basic.definition(predicate);
  if (!definition) return fixPredicate(predicate, [], { status: 'unknown', takesLiveFacts: true });

  const groups: Group[] = [];
  let takesLiveFacts = definition.parts.length === 0;
  for (const { id = null, hasLiveFacts, parts, dynamic } of listSources(basic)) {
    const given = parts.get(predicate) ?? [];
    if (given.length === 0 && !dynamic?.includes(predicate)) continue;
    if (hasLiveFacts && given.every(holdsOnlyFacts)) takesLiveFacts = true;
    else if (given.length > 0) {
      const clauses = given.flatMap((part) => [...expandPart(basic.constants, predicate, part)]);
      groups.push({ source: id, clauses });
    }
  }
  const traits = { takesLiveFacts, isTabled: definition.tabled };
  return fixPredicate(predicate, groups, traits, (callee) => basic.defines(callee));
}
