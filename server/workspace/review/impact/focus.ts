/** One rule of a change that is being edited, and the cases on which to try other forms of it. */
import { PrecedentError } from '@/server/errors';
import { readClause } from '@/server/logic/syntax/read';
import { writeClause } from '@/server/logic/syntax/write';
import type { Clause } from '@/server/logic/term';
import { variantClauses } from '@/server/logic/terms';
import type { Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { listTableRows, saysNo } from '@/server/workspace/data/rule-base/table-rows';
import { loadInstances } from '@/server/workspace/labelling/labels/instances';
import { sampleOfCases } from '@/server/workspace/labelling/labels/sample';
import { loadProgress } from '@/server/workspace/labelling/labels/tallies';
import type { RuleChange } from '../proposals/events';
import { isDefault } from '../proposals/arrange';
import { computeRuleFigures, findFits, notTakenBy, renameFits } from './coverage';
import { sharesAmong, within } from './shares';
import { compileBeforeAndAfter } from './situation';

export interface RuleFocus {
  readonly concept: string;
  readonly change: RuleChange;
  /** The clause of one of the table's rows after the change. */
  readonly rule: string;
  readonly viewer: Viewer;
  /** For first figures, from a sample of a large concept's cases. */
  readonly sample?: boolean;
}

/** A variable that is left alone keeps its name, which the sentence shows and a later edit may use. */
export const ruleText = (clause: Clause): string => writeClause(clause);

/** The rule, and those that take cases before it. */
async function placeOf(view: View, { concept, change, rule }: RuleFocus) {
  const situation = await compileBeforeAndAfter(view, concept, change, { isDraft: true });
  const clause = readClause(rule);
  const rows = listTableRows(situation.plan).map((row) => ({
    clause: readClause(row.clause),
    isNo: saysNo(row),
  }));
  const at = rows.findIndex((row) => variantClauses(row.clause, clause));
  if (at < 0) throw new PrecedentError('bad-input', 'That rule is not part of the change.');
  const { isNo } = rows[at]!;
  // In an edit that lists no rows, a second default moves before the first once it has a condition.
  const takesFirst = (other: (typeof rows)[number]) =>
    situation.plan.ordered ? !isDefault(other.clause) : other.isNo || isNo;
  const earlier = rows.slice(0, at).flatMap((other) => (takesFirst(other) ? other.clause : []));
  return { situation, clause, earlier, isNo };
}

export async function openFocus(view: View, focus: RuleFocus) {
  const { concept, change } = focus;
  const place = await placeOf(view, focus);
  const { situation, clause } = place;
  const scope = { concept, inquiry: null };
  const [instances, { cases }] = await Promise.all([
    (focus.sample ? sampleOfCases : loadInstances)(view, scope),
    loadProgress(view, scope),
  ]);

  /** What each of some rules would take, in this rule's place or another. */
  function tryOut(variants: readonly Clause[], { situation, earlier, isNo } = place) {
    const sample = within(sharesAmong(earlier.length + variants.length, instances), instances);
    const found = findFits(situation.linkVariants(variants), [...earlier, ...variants], sample);
    const fits = renameFits(situation.concept, found);
    const taken = fits
      .slice(earlier.length)
      .map((one) => notTakenBy(fits.slice(0, earlier.length), one))
      .map((one) => (isNo ? one.map((outcome) => outcome && 'no') : one));
    return { sample, taken, figures: taken.map((one) => computeRuleFigures(one, sample)) };
  }

  /** A default stands last only until it gets a condition. */
  function placeOnceNarrowed(narrowed?: Clause) {
    if (!narrowed || change.kind !== 'edit' || !situation.plan.ordered || !isDefault(clause))
      return place;
    const rule = ruleText(narrowed);
    const add = change.add.map((one) => (variantClauses(readClause(one), clause) ? rule : one));
    return add.includes(rule)
      ? placeOf(view, { ...focus, rule, change: { ...change, add } })
      : place;
  }
  const tryNarrowed = async (variants: readonly Clause[]) =>
    tryOut(variants, await placeOnceNarrowed(variants[0])).figures;

  return {
    situation,
    clause,
    isNo: place.isNo,
    instances,
    tryOut,
    tryNarrowed,
    untried: cases - instances.length,
  };
}
