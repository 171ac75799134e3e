/** Whether the proposed rules can be run at all. */
import { formatCount } from '@/server/counts';
import { checkText } from '@/server/logic/lint/lint';
import { writeClause } from '@/server/logic/syntax/write';
import { decide } from '@/server/runtime/decide';
import { parseCase } from '@/server/workspace/decisions/deciding/judge';
import { FAULT } from '@/server/runtime/outcome';
import type { StoredCase } from '@/server/workspace/decisions/deciding/stored-case';
import { isDefault } from '../proposals/arrange';
import type { Shift } from './changes';
import type { Check } from './check';
import type { Fits } from './coverage';
import { ruleName, sentenceCase } from './names';
import type { Situation } from './situation';

export type Shifted = StoredCase & Shift & { readonly concept: string };

const DOUBTFUL = { status: 'warning', summary: 'It may not do what is meant.' } as const;

export function checkRuns(situation: Situation, shifted: readonly Shifted[]): Check {
  const faulty = shifted.filter(({ after }) => after === FAULT);
  if (faulty[0]) {
    const summary = `It would end in an error on ${formatCount(faulty.length, 'case')}.`;
    return { kind: 'runs', status: 'failed', summary, details: faultOn(situation, faulty[0]) };
  }
  const details = [
    ...lintFindings(situation),
    ...(lacksDefault(situation)
      ? ['The last rule has conditions, so some cases may get no class.']
      : []),
  ];
  return details.length > 0
    ? { kind: 'runs', ...DOUBTFUL, details }
    : { kind: 'runs', status: 'passed', summary: 'It has no faults that could be found.', details };
}

function faultOn({ after }: Situation, given: Shifted): string[] {
  const knowledge = after.forConcept(given.concept);
  const decision = decide({ concept: given.concept, knowledge }, parseCase(given));
  return decision.kind === 'gave-up' ? [decision.message] : [];
}

function lintFindings(situation: Situation): string[] {
  const known = situation.after.knowledge.predicates();
  return situation.rules.flatMap((rule) => {
    if (!rule.added) return [];
    const { problems } = checkText(writeClause(rule.clause, { hideSingletons: true }), { known });
    return problems.map(({ message }) => `${sentenceCase(ruleName(situation, rule))}: ${message}`);
  });
}

function lacksDefault({ plan, rules }: Situation): boolean {
  const last = rules.at(-1);
  return plan.ordered && last !== undefined && !isDefault(last.clause);
}

/** Adds a warning for each new rule of a definition that fits no case, as one with a mistyped value would. */
export function withIdleRules(runs: Check, situation: Situation, fits: readonly Fits[]): Check {
  const idle = situation.rules.filter(
    ({ added }, at) =>
      added && fits[at]!.length > 0 && fits[at]!.every((outcome) => outcome === null),
  );
  if (runs.status === 'failed' || situation.plan.kind !== 'definition' || idle.length === 0)
    return runs;
  const details = idle.map(
    (rule) => `${sentenceCase(ruleName(situation, rule))} fits none of the cases.`,
  );
  return { ...runs, ...DOUBTFUL, details: [...runs.details, ...details] };
}
