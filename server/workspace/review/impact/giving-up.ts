/** Whether the changed rules give up on cases. If they do, only an override can release them. */
import { formatCount } from '@/server/counts';
import { LIMITS } from '@/server/limits';
import { findEndlessRule } from '@/server/runtime/endless-rule';
import { GAVE_UP } from '@/server/runtime/outcome';
import { parseCase } from '@/server/workspace/decisions/deciding/judge';
import type { Check } from './check';
import { ruleName, sentenceCase } from './names';
import type { Shifted } from './runs';
import type { Situation } from './situation';

/** What kept a trial from being complete. */
export interface Shortfall {
  /** Whether the changed rules gave up so often that they were not tried on the other cases. */
  readonly hasStopped: boolean;
  /** The cases, decisions and tests that were not compared, because either side gave up too often. */
  readonly skipped: number;
  /** The places of the rules that gave up too often when they were tried alone. */
  readonly endlessAlone: readonly number[];
}

function nameEndlessRule(situation: Situation, given: Shifted | undefined): string {
  if (given?.concept !== situation.concept.id) return 'The rules give';
  const ruleSet = { concept: given.concept, knowledge: situation.after.forConcept(given.concept) };
  const promoted = findEndlessRule(ruleSet, parseCase(given))?.promoted;
  const rule = situation.rules.find(({ id }) => String(id) === promoted);
  return rule ? `${sentenceCase(ruleName(situation, rule))} gives` : 'The rules give';
}

const WHY = `A rule gives up when it has not finished after ${formatCount(LIMITS.decisionSteps, 'step')}, usually because it goes round in a circle. Such a case gets no outcome and goes to a person.`;

/** There is no such check on the page unless something gave up. */
export function checkGivingUp(
  situation: Situation,
  shifted: readonly Shifted[],
  { hasStopped, skipped, endlessAlone }: Shortfall,
): Check[] {
  const endless = shifted.filter(({ after }) => after === GAVE_UP);
  const kind = 'gives-up';
  if (endless.length > 0 || hasStopped) {
    const cases = `${hasStopped ? 'at least ' : ''}${formatCount(endless.length, 'case')}`;
    const summary =
      endless.length > 0
        ? `${nameEndlessRule(situation, endless[0])} up on ${cases}.`
        : 'The rules still give up on too many cases for the change to be tried.';
    const stopped =
      'The trial was stopped there, so the figures and the other checks are incomplete.';
    return [{ kind, status: 'failed', summary, details: hasStopped ? [WHY, stopped] : [WHY] }];
  }
  const details = endlessAlone.map(
    (at) =>
      `Tried alone, ${ruleName(situation, situation.rules[at]!)} gives up on cases, so its own figures are too low.`,
  );
  if (skipped > 0)
    details.unshift(
      `The rules in force give up so often that ${formatCount(skipped, 'case')} could not be compared. The changed rules finish on all of those.`,
    );
  const summary = 'Some figures are incomplete.';
  return details.length > 0 ? [{ kind, status: 'warning', summary, details }] : [];
}
