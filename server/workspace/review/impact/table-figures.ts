/** Which rows of a decision table take a case, and the figures of each row. */
import type { Knowledge } from '@/server/logic/knowledge';
import { readClause } from '@/server/logic/syntax/read';
import { type Clause, getArguments, callable, variable } from '@/server/logic/term';
import { clauseTerm, renameClause, substituteClause } from '@/server/logic/terms';
import { type Condition, FORMULA_ROW } from '@/server/model/conditions/condition';
import { findRulesThatNeverFire, type NeverFires } from '@/server/model/conditions/never-fires';
import { listParts } from '@/server/model/conditions/subjects';
import { listFreeVariables } from '@/server/model/conditions/variable-names';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { type Outcome, REFER } from '@/server/runtime/outcome';
import { dropReferral } from '@/server/runtime/refer';
import { resolveClass } from '@/server/workspace/data/concepts/class-changes';
import { listTableRows, saysNo, type TableRow } from '@/server/workspace/data/rule-base/table-rows';
import { isDefault } from '../proposals/arrange';
import type { Group } from './groups';
import type { Situation } from './situation';

/**
 * The rows that say no, with the knowledge to try them on. A concept's own knowledge holds only what its rules reach,
 * and no rule holds a row that has none below it, so such a row is tried on the sources.
 */
export function groupNoRows(rows: readonly TableRow[], own: Knowledge, basic: Knowledge) {
  const end = rows.findLastIndex((row) => !saysNo(row)) + 1;
  const read = (some: readonly TableRow[]) =>
    some.filter(saysNo).map(({ clause }) => readClause(clause));
  const groups = [
    [own, read(rows.slice(0, end))],
    [basic, read(rows.slice(end))],
  ] as const;
  return groups.filter(([, clauses]) => clauses.length > 0);
}

/**
 * Gives the rows that take a case, with the outcome of each. `fits` holds what each rule by itself
 * concludes, and after those whether each row that says no fits. The first row that fits takes the
 * case. Rules that say yes may overlap, so all of those count until another kind of row fits.
 */
export function prepareTakers(rows: readonly TableRow[], isOrdered: boolean) {
  let [rule, no] = [0, rows.filter((row) => !saysNo(row)).length];
  const places = rows.map((row) => (saysNo(row) ? no++ : rule++));
  return (fits: readonly (Outcome | null)[]) => {
    const takers: { row: number; outcome: Outcome }[] = [];
    for (const [row, place] of places.entries()) {
      if (fits[place] === null) continue;
      const outcome = saysNo(rows[row]!) ? 'no' : fits[place]!;
      const mayOverlap = !isOrdered && outcome === 'yes';
      if (mayOverlap || takers.length === 0) takers.push({ row, outcome });
      if (!mayOverlap) break;
    }
    return takers;
  };
}

/** The same rule with `FORMULA_ROW` for its case, so that the conditions of two rules can be compared. */
function nameCaseAlike(clause: Clause): Clause {
  const [first] = getArguments(clause.head);
  if (first?.kind !== 'variable' || first.name === FORMULA_ROW) return clause;
  const swapped = [
    [first.name, variable(FORMULA_ROW)],
    [FORMULA_ROW, variable(first.name)],
  ] as const;
  return substituteClause(clause, new Map(swapped));
}

/** Undefined for a rule that says more than conditions on one case can. */
export function readCaseConditions(phrasebook: Phrasebook, rule: Clause, hasClasses: boolean) {
  const clause = nameCaseAlike(dropReferral(rule));
  const [first, ...others] = getArguments(clause.head);
  const isAboutOne = first?.kind === 'variable' && others.length === (hasClasses ? 1 : 0);
  if (!isAboutOne || others.some(({ kind }) => kind === 'variable')) return undefined;
  const { lines } = phrasebook.wordRule(clause);
  const conditions = lines.flatMap((line) => line.conditions);
  const needsProver =
    conditions.flatMap(listFreeVariables).some((name) => name !== FORMULA_ROW) ||
    listParts(conditions).some(
      (part) => part.kind === 'goal' || (part.kind === 'test' && 'predicate' in part.test),
    );
  return needsProver ? undefined : { conditions, lines };
}

/** Any other rule is one condition, which it shares only with a rule that is spelled the same. */
function listConditions({ phrasebook, plan }: Situation, { clause: text }: TableRow): Condition[] {
  const clause = dropReferral(readClause(text));
  const read = readCaseConditions(phrasebook, clause, plan.ordered);
  if (read || (plan.ordered && isDefault(clause))) return read?.conditions ?? [];
  const subjects = getArguments(clause.head).slice(0, plan.ordered ? -1 : undefined);
  const whole = renameClause({ head: callable('case', subjects), body: clause.body });
  return [{ kind: 'goal', goal: clauseTerm(whole) }];
}

function explainNeverFires({ takenBy }: NeverFires): string {
  const rows = takenBy.map((at) => at + 1);
  if (rows.length === 0) return 'Its conditions contradict each other.';
  if (rows.length === 1) return `Row ${rows[0]} comes first and takes every case that it fits.`;
  return `Rows ${rows.slice(0, -1).join(', ')} and ${rows.at(-1)} come first, and together take every case that it fits.`;
}

/** `groups` are those of the cases on which each rule was tried by itself. */
export function countTableFigures(situation: Situation, groups: readonly Group[]) {
  const { plan, phrasebook, concept } = situation;
  const rows = listTableRows(plan);
  const findTakers = prepareTakers(rows, plan.ordered);
  const [uncovered, ...figures] = [0, ...rows].map(() => ({ cases: 0, right: 0, wrong: 0 }));
  for (const { fits, label, after, count } of groups) {
    const takers = findTakers(fits!);
    for (const { row, outcome } of takers.length > 0 ? takers : [{ row: -1, outcome: after }]) {
      const own = figures[row] ?? uncovered!;
      own.cases += count;
      if (label !== null && outcome !== REFER)
        own[label === resolveClass(concept, outcome) ? 'right' : 'wrong'] += count;
    }
  }
  const findings = findRulesThatNeverFire(
    rows.map((row) => listConditions(situation, row)),
    phrasebook.schema,
  );
  return {
    rows: figures.map((own, at) => ({
      ...own,
      neverFires: findings[at] ? explainNeverFires(findings[at]) : null,
    })),
    uncovered: uncovered!,
  };
}
