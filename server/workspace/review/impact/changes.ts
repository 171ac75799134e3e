/** What would come out differently: cases, logged decisions and saved tests. */
import { LIMITS } from '@/server/limits';
import type { Concept } from '@/server/workspace/data/concepts/concepts';
import { list } from '@/server/workspace/core/view';
import {
  type RecordedDecision,
  decisionFrom,
} from '@/server/workspace/decisions/deciding/decisions';
import { DecisionMade } from '@/server/workspace/decisions/deciding/events';
import { type Outcome, REFER } from '@/server/runtime/outcome';
import type { StoredCase } from '@/server/workspace/decisions/deciding/stored-case';
import type { Instance } from '@/server/workspace/labelling/labels/instances';
import { type TestCase, testCases } from '@/server/workspace/decisions/test-cases/test-cases';
import { resolveClass } from '@/server/workspace/data/concepts/class-changes';
import type { Comparison } from './allowance';
import type { Situation } from './situation';

export interface Shift {
  readonly before: Outcome;
  readonly after: Outcome;
}

const shifts = ({ before, after }: Shift) => before !== after;

export const toCase = ({ text }: Instance): StoredCase => ({ case: text, facts: '' });

export interface CaseChange extends Shift {
  readonly concept: Concept;
  readonly instance: Instance;
  /**
   * Measured against the label: it `breaks` if it is newly wrong, and `mends` if it was wrong and is
   * now right. A case that goes to a person is neither right nor wrong.
   */
  readonly effect: 'breaks' | 'mends' | 'changes';
}

export function classifyEffect(
  concept: Concept,
  shift: Shift,
  label: string | null,
): CaseChange['effect'] | undefined {
  if (!shifts(shift)) return undefined;
  if (label === null || shift.after === REFER) return 'changes';
  // An earlier name of the label is as right as today's, so a new name alone neither breaks nor mends.
  const [wasRight, isRight] = [shift.before, shift.after].map(
    (outcome) => resolveClass(concept, outcome) === label,
  );
  if (shift.before === REFER) return isRight ? 'changes' : 'breaks';
  return wasRight === isRight ? 'changes' : wasRight ? 'breaks' : 'mends';
}

export async function changedDecisions(
  situation: Situation,
  comparison: Comparison,
): Promise<{ tried: number; changed: (RecordedDecision & Shift)[] }> {
  const each = situation.concepts.map((concept) =>
    situation.view.latest(DecisionMade, { concept: concept.id, limit: LIMITS.impactReplays }),
  );
  const logged = (await Promise.all(each))
    .flat()
    .filter(({ erased }) => !erased)
    .map(decisionFrom);
  const replayed = comparison.compareAll(situation, logged);
  return { tried: replayed.length, changed: replayed.filter(shifts) };
}

/** A test is about a class and not its name, so all three outcomes are given by today's names. */
export async function testResults(
  situation: Situation,
  comparison: Comparison,
): Promise<(TestCase & Shift)[]> {
  const each = situation.concepts.map(
    async (concept) =>
      [concept, await list(situation.view, testCases, { prefix: concept.id })] as const,
  );
  return (await Promise.all(each)).flatMap(([concept, tests]) =>
    comparison.compareAll(situation, tests).map((test) => ({
      ...test,
      expected: resolveClass(concept, test.expected, test.id),
      before: resolveClass(concept, test.before),
      after: resolveClass(concept, test.after),
    })),
  );
}
