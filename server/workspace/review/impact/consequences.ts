import { formatCount } from '@/server/counts';
import { sha256 } from '@/server/workspace/core/content';
import { FAULT, GAVE_UP } from '@/server/runtime/outcome';
import { checkProtectedUse } from './by-group/checks';
import { Comparison } from './allowance';
import { type CaseChange, toCase, changedDecisions, testResults } from './changes';
import type { Check } from './check';
import { checkGivingUp } from './giving-up';
import { checkNothingNew, listUncheckedRules } from './nothing-new';
import { replayQueries } from './queries';
import { checkRuns } from './runs';
import type { Situation } from './situation';
import type { Survey } from './trial';

export type Consequences = Awaited<ReturnType<typeof assessConsequences>>;

/** All that a change would do, whoever is looking. */
export async function assessConsequences(situation: Situation, survey: Survey) {
  const { changed: cases, shortfall } = survey;
  const [ofDecisions, ofTests] = [new Comparison(), new Comparison()];
  const [queries, decisions, tests] = await Promise.all([
    replayQueries(situation),
    changedDecisions(situation, ofDecisions),
    testResults(situation, ofTests),
  ]);
  const shiftedAmong = (some: readonly CaseChange[]) => [
    ...some.map(({ concept, instance, before, after }) => ({
      ...toCase(instance),
      concept: concept.id,
      before,
      after,
    })),
    ...decisions.changed,
    ...tests.filter(({ before, after }) => before !== after),
  ];
  const needsProof = situation.plan.kind === 'shortcut' && listUncheckedRules(situation).length > 0;
  const troubled = shiftedAmong(cases.filter(({ after }) => after === FAULT || after === GAVE_UP));
  const checks = [
    ...checkGivingUp(situation, troubled, {
      ...shortfall,
      hasStopped: [shortfall, ofDecisions, ofTests].some(({ hasStopped }) => hasStopped),
      skipped: shortfall.skipped + ofDecisions.skipped + ofTests.skipped,
    }),
    checkRuns(situation, troubled),
    ...(needsProof
      ? [
          checkNothingNew(
            situation,
            queries.map(({ goal }) => goal),
          ),
        ]
      : []),
    ...checkProtectedUse(situation),
    checkAdjudicated(cases),
    checkTests(tests),
  ];
  /** Equal for two releases exactly when a reviewer would be approving the same thing. */
  function digest(): string {
    const answered = queries
      .map(({ id, gained, lost }) => [id, gained, lost])
      .filter(([, gained, lost]) => gained || lost);
    const outcomes = shiftedAmong(cases).map((one) => [
      one.concept,
      one.case,
      one.facts,
      one.before,
      one.after,
    ]);
    return sha256(JSON.stringify([situation.plan.replaces, outcomes, answered, checks]));
  }
  return { cases, queries, decisions, tests, checks, digest };
}

export const breaksAdjudicated = ({ effect, instance }: CaseChange) =>
  effect === 'breaks' && instance.adjudication !== undefined;

function checkAdjudicated(cases: readonly CaseChange[]): Check {
  const broken = cases.filter(breaksAdjudicated).length;
  const summary = `It breaks ${broken === 0 ? 'no case' : formatCount(broken, 'case')} that a reviewer has adjudicated.`;
  return { kind: 'adjudicated', status: broken === 0 ? 'passed' : 'warning', summary, details: [] };
}

/** A test that fails already must not hold up every other change, so it only warns. */
function checkTests(tests: Awaited<ReturnType<typeof testResults>>): Check {
  const failing = tests.filter(({ after, expected }) => after !== expected);
  const broken = failing.filter(({ before, expected }) => before === expected);
  const of = `of ${formatCount(tests.length, 'saved test')}`;
  const check = { kind: 'tests', details: [] } as const;
  if (broken.length > 0)
    return { ...check, status: 'failed', summary: `It breaks ${broken.length} ${of}.` };
  if (failing.length > 0)
    return { ...check, status: 'warning', summary: `It still fails ${failing.length} ${of}.` };
  const summary =
    tests.length === 0
      ? 'There are no saved tests for it to break.'
      : `It passes ${tests.length} ${of}.`;
  return { ...check, status: 'passed', summary };
}
