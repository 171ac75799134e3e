/**
 * The fast path of `decide`. Where all of a concept's rules are conditions on one row of an imported
 * table, they are prepared once for the evaluator of conditions, and no case needs the prover.
 */
import { isPrecedentError } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import { isFactBlock, type SourceRule } from '@/server/logic/knowledge/source';
import { type Clause, compound, getArguments, splitPredicate } from '@/server/logic/term';
import { isGround, subterms, variant } from '@/server/logic/terms';
import { FORMULA_ROW } from '@/server/model/conditions/condition';
import { prepareConditions } from '@/server/model/conditions/evaluate';
import { listColumns } from '@/server/model/conditions/subjects';
import { toColumnClause } from '@/server/model/conditions/to-clause';
import { toConditions } from '@/server/model/conditions/to-conditions';
import { findColumn, type Schema } from '@/server/model/schema/schema';
import { CaseRows, NeedsProver, type Row } from './case-rows';
import type { Case, Decision } from './decision';
import { dropReferral, refersToPerson } from './refer';

interface RowRule {
  readonly rule: SourceRule;
  readonly holds: (row: Row) => boolean;
  /** What the rule decides where it holds. */
  readonly decision: Decision;
}

export interface RowRules {
  readonly rules: readonly RowRule[];
  /** The decision where no rule holds. */
  readonly otherwise: Decision;
  readonly schema: Schema;
  readonly reader: CaseRows;
}

/** A decision of the fast path, with what its reasons are told from. */
export interface RowDecision {
  readonly decision: Decision;
  readonly prepared: RowRules;
  readonly row: Row;
  /** How many rules were tried and did not hold. */
  readonly passedOver: number;
}

/** Returns undefined where the rules or the case's facts need the prover. */
export function decideRow(
  knowledge: Knowledge,
  concept: string,
  { subjects, facts }: Case,
): RowDecision | undefined {
  const prepared = subjects.length === 1 ? getRowRules(knowledge, concept) : null;
  if (!prepared) return undefined;
  const { rules, reader, otherwise } = prepared;
  // A case may bring a fact of the concept itself, which the prover would try after the rules.
  if (facts?.some(({ name }) => name === rules[0]!.rule.head.name)) return undefined;
  return unlessProverIsNeeded(() => {
    const row = reader.open(subjects[0]!, facts);
    let passedOver = 0;
    while (passedOver < rules.length && !rules[passedOver]!.holds(row)) passedOver++;
    return { decision: rules[passedOver]?.decision ?? otherwise, prepared, row, passedOver };
  });
}

/** The evaluator refuses what it cannot prepare, and the reader what it cannot read faithfully. */
export function unlessProverIsNeeded<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof NeedsProver || isPrecedentError(error)) return undefined;
    throw error;
  }
}

const known = new WeakMap<Knowledge, Map<string, RowRules | null>>();

function getRowRules(knowledge: Knowledge, concept: string): RowRules | null {
  let byConcept = known.get(knowledge);
  if (!byConcept) known.set(knowledge, (byConcept = new Map<string, RowRules | null>()));
  let prepared = byConcept.get(concept);
  if (prepared === undefined) {
    prepared = unlessProverIsNeeded(() => prepareRowRules(knowledge, concept)) ?? null;
    byConcept.set(concept, prepared);
  }
  return prepared;
}

function prepareRowRules(knowledge: Knowledge, concept: string): RowRules | undefined {
  const { parts = [], shortcuts = [], tabled } = knowledge.definition(concept) ?? {};
  const { arity } = splitPredicate(concept);
  const tables = knowledge.sources
    .flatMap((source) => (source.schema as Schema | undefined)?.tables ?? [])
    .filter(({ inferred }) => !inferred);
  if (tables.length === 0 || parts.length === 0 || shortcuts.length > 0 || tabled || arity > 2)
    return undefined;
  const schema = { tables };
  const calculated = new Set<string>();
  const reader = new CaseRows(knowledge, schema, calculated);

  const rules = parts.map((rule): RowRule => {
    if (isFactBlock(rule)) throw new NeedsProver();
    const [row, chosen] = getArguments(rule.head);
    if (row?.kind !== 'variable' || (chosen && !isGround(chosen)) || hasRareConstant(rule))
      throw new NeedsProver();
    const { conditions } = toConditions(dropReferral(rule), schema, knowledge);
    addCalculated(knowledge, schema, listColumns(conditions), calculated);
    return {
      rule,
      holds: prepareConditions(conditions, { schema, reader, row: row.name }),
      decision: refersToPerson(rule)
        ? { kind: 'refer', rule }
        : chosen
          ? { kind: 'class', class: chosen, rule }
          : { kind: 'yes', rule },
    };
  });
  return { rules, otherwise: { kind: arity === 2 ? 'no-rule' : 'no' }, schema, reader };
}

/** The evaluator would take a string for an atom, and would round a very large integer. */
const hasRareConstant = ({ body }: Clause) =>
  [...subterms(body)].some(
    (term) => term.kind === 'string' || (term.kind === 'integer' && typeof term.value !== 'number'),
  );

const toTerm = ({ head, body }: Clause) => compound(':-', [head, ...body]);

/** Adds the calculated columns among these, having checked that each one's clause is its formula. */
function addCalculated(
  knowledge: Knowledge,
  schema: Schema,
  columns: readonly string[],
  calculated: Set<string>,
): void {
  for (const name of columns) {
    const column = findColumn(schema, name)?.column;
    if (!column) throw new NeedsProver();
    if (!column.formula || calculated.has(name)) continue;
    const [clause, ...others] = knowledge.definition(`${name}/2`)?.parts ?? [];
    const expected = toColumnClause(name, FORMULA_ROW, column.formula, schema);
    if (!clause || others.length > 0 || isFactBlock(clause)) throw new NeedsProver();
    if (!variant(toTerm(clause), toTerm(expected))) throw new NeedsProver();
    calculated.add(name);
    addCalculated(knowledge, schema, listColumns([column.formula]), calculated);
  }
}
