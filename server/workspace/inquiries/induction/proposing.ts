import { z } from 'zod';
import { PrecedentError } from '@/server/errors';
import { bestRule } from '@/server/learn/combined-induction/induction';
import { clauseOf } from '@/server/learn/combined-induction/rules';
import { writeClause } from '@/server/logic/syntax/write';
import type { Clause } from '@/server/logic/term';
import type { DataOf } from '@/server/workspace/core/event';
import type { Learner } from '@/server/workspace/core/subject';
import { defineTask } from '@/server/workspace/core/task';
import { inquiryOf } from '../inquiry/inquiries';
import type { ProposalOpened } from '@/server/workspace/review/proposals/events';
import { requireNotClosed } from './commands';
import { evidenceOf, type Evidence } from './evidence';
import { METHOD } from './inductions';

/** Which of the rules that fit. A number is a place in the general boundary. */
export const ruleChoice = z.object({
  rule: z.union([z.enum(['best', 'specific']), z.int().min(0)]),
  form: z.enum(['full', 'short']),
});

export type RuleChoice = z.infer<typeof ruleChoice>;

/** Undefined where the evidence supports no such rule. */
export function chosenRule(
  { induction, founded }: Evidence,
  { rule, form }: RuleChoice,
): Clause | undefined {
  if (!founded || induction.conflicts.length > 0) return undefined;
  const levels =
    rule === 'best'
      ? bestRule(induction)
      : rule === 'specific'
        ? induction.specific
        : induction.general[rule];
  return levels && clauseOf(induction, levels, form);
}

interface Proposing extends RuleChoice {
  readonly inquiry: number;
  readonly title: string;
  readonly description: string;
  /** The clause that the proposer saw. It is only compared, never taken. */
  readonly seen?: string;
}

export const prepareProposal = defineTask({
  name: 'prepare-induced-proposal',
  async run(
    view,
    { inquiry, title, description, seen, rule, form }: Proposing,
  ): Promise<DataOf<typeof ProposalOpened>> {
    const [evidence, { settings }] = await Promise.all([
      evidenceOf(view, inquiry),
      inquiryOf(view, inquiry),
    ]);
    const { record, answers, induction } = evidence;
    requireNotClosed(record);
    const clause = chosenRule(evidence, { rule, form });
    if (!clause)
      throw new PrecedentError(
        'conflict',
        'The answers as they stand support no such rule. Look at the inquiry again.',
      );
    const text = writeClause(clause);
    if (seen !== undefined && seen !== text) {
      throw new PrecedentError(
        'conflict',
        'A new answer has changed this rule. Read it again before you propose it.',
      );
    }
    const verdicts = answers.flatMap((one) =>
      one.kind === 'verdict' && !induction.unrelated.includes(one.id) ? [one.verdict] : [],
    );
    const positions = new Set([
      ...verdicts.flatMap(({ id, query }) => [query, id]),
      record.analysed,
    ]);
    return {
      concept: record.concept,
      title,
      description,
      change: { kind: 'edit', add: [text], retire: [] },
      origin: {
        kind: 'induced',
        run: { inquiry, ...METHOD, settings: { ...settings, rule, form }, position: view.position },
        labels: 'inquiry',
        evidence: [...positions].sort((a, b) => a - b),
      },
    };
  },
});

export const inductionLearner: Learner = {
  versionOf: (method) => (method === METHOD.method ? METHOD.methodVersion : undefined),
  async relearn(view, { inquiry, settings }) {
    const clause = chosenRule(await evidenceOf(view, inquiry), ruleChoice.parse(settings));
    return clause ? [writeClause(clause)] : [];
  },
};
