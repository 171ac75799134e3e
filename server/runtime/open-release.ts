/** Decides cases by a release's data alone. This file is the entry of the exported JavaScript. */
import { PrecedentError } from '@/server/errors';
import { isBuiltIn } from '@/server/logic/builtins/catalogue';
import { Knowledge } from '@/server/logic/knowledge';
import { type Callable, getArguments, splitPredicate } from '@/server/logic/term';
import { Phrasebook } from '@/server/model/wording/phrasebook';
import { buildCaseSchema, type CaseSchema } from './cases/case-schema';
import { isKnownCase } from './cases/known-cases';
import { type CaseInput, readGivenCase, readId } from './cases/read-case';
import type { RowValues } from './cases/read-values';
import { decide } from './decide';
import { refuseFault, type RuleSet, writeOutcome } from './decision';
import type { Outcome } from './outcome';
import {
  type PackedClause,
  type PackedConcept,
  type ReleaseData,
  unpackTerm,
} from './release-data';

export interface ReleasedConcept {
  readonly ruleSet: RuleSet;
  readonly schema: CaseSchema;
  /** The id of a case that has none of its own. */
  readonly unnamed: string;
}

/** A decision as the API answers it. */
export interface ReleaseDecision {
  readonly outcome: Outcome;
  readonly rule: number | null;
  readonly reasons: readonly string[];
}

const refuse = (message: string) => new PrecedentError('bad-input', message);

/** A concept is named as in `approved/1`, or as `approved` if no other has that name. */
export function findConcept({ concepts }: ReleaseData, name: string): PackedConcept {
  const named = concepts.filter(({ id }) => id === name || splitPredicate(id).name === name);
  if (named.length === 1) return named[0]!;
  const known = concepts.map(({ id }) => id).join(', ') || 'none';
  throw refuse(`This release has no single concept called ${name}. Its concepts are: ${known}.`);
}

const unpackClause = ({ head, body = [], id }: PackedClause) => ({
  head: unpackTerm(head) as Callable,
  body: body.map(unpackTerm),
  id,
});

function loadKnowledge(data: ReleaseData, concept: PackedConcept): Knowledge {
  const empty = Knowledge.empty();
  const builder = empty.sourceBuilder('release');
  const predicates = concept.predicates.map((at) => data.predicates[at]!);
  for (const { predicate, clauses } of predicates) {
    const { name, arity } = splitPredicate(predicate);
    for (const clause of clauses) if (clause.id === undefined) builder.add(unpackClause(clause));
    // With no part at all, a column such as length/2 would become the built-in of that name again.
    if (clauses.length === 0 && isBuiltIn(predicate))
      builder.addColumns(
        name,
        Array.from({ length: arity }, () => new Int32Array(0)),
      );
  }
  const source = builder.build({
    schema: concept.schema,
    tabled: predicates.filter(({ isTabled }) => isTabled).map(({ predicate }) => predicate),
    dynamic: [...predicates.map(({ predicate }) => predicate), ...concept.otherPredicates],
  });
  return predicates.reduce((knowledge, { predicate, clauses, shortcuts, isOrdered }) => {
    const rules = (shortcuts ?? clauses.filter(({ id }) => id !== undefined)).map(unpackClause);
    const kind = shortcuts ? 'shortcut' : 'definition';
    return knowledge.withPromoted(predicate, { kind, rules, ordered: isOrdered });
  }, empty.withSource(source));
}

/** `change` lets a caller put facts of its own in the place of the release's. */
export function openConcept(
  data: ReleaseData,
  concept: PackedConcept,
  change: (knowledge: Knowledge) => Knowledge = (knowledge) => knowledge,
): ReleasedConcept {
  const knowledge = change(loadKnowledge(data, concept));
  const own = concept.table === undefined ? undefined : concept.schema.tables[concept.table];
  const built = buildCaseSchema(knowledge, concept, concept.schema, own);
  const consulted = built.consulted.map(
    (field) => concept.fields.find(({ predicate }) => predicate === field.predicate) ?? field,
  );
  const schema = { ...built, consulted };
  let unnamed = 'this_case';
  while (isKnownCase(schema, readId(schema, unnamed))) unnamed = `new_${unnamed}`;
  const phrasebook = new Phrasebook(concept.templates, concept.schema, concept.redefined);
  return { ruleSet: { concept: concept.id, knowledge, phrasebook }, schema, unnamed };
}

/** Each concept is loaded when it is first asked for, so importing the file costs next to nothing. */
export function openRelease(data: ReleaseData) {
  const opened = new Map<string, ReleasedConcept>();
  return function decideCase(
    name: string,
    values?: RowValues | null,
    given?: Omit<CaseInput, 'values'>,
  ): ReleaseDecision {
    let concept = opened.get(name);
    if (!concept) opened.set(name, (concept = openConcept(data, findConcept(data, name))));
    if (values != null && (typeof values !== 'object' || Array.isArray(values)))
      throw refuse("The values of a case are an object, with each value under its column's name.");
    const input = given ? { ...given, values: values ?? undefined } : { values: values ?? {} };
    const { instance, facts } = readGivenCase(concept.schema, input, concept.unnamed);
    const subjects = getArguments(instance);
    const decision = decide(concept.ruleSet, { subjects, facts }, REASONS_ONLY);
    refuseFault(decision);
    const rule = decision.rule?.promoted;
    return {
      outcome: writeOutcome(decision),
      rule: rule === undefined ? null : Number(rule),
      reasons: decision.reasons,
    };
  };
}

const REASONS_ONLY = { reasons: true, conclusion: false } as const;
