import { bestRule } from '@/server/learn/combined-induction/induction';
import { buildRuleClause } from '@/server/learn/combined-induction/rules';
import { SOLUTION_METHOD } from '@/server/learn/registry';
import { writeClause } from '@/server/logic/syntax/write';
import type { Clause } from '@/server/logic/term';
import type { Learner } from '@/server/workspace/core/subject';
import { type InquiryModeHandler, resultChoice, type ResultChoice } from '../inquiry/mode';
import { loadInductionEvidence, type InductionEvidence } from './evidence';
import { loadInduction } from './inductions';

/** Gives the chosen one of the rules that fit, or nothing if the evidence supports no such rule. */
export function chosenRule(
  { induction, founded }: InductionEvidence,
  { rule = 'best', form = 'full' }: ResultChoice,
): Clause | undefined {
  if (!founded || induction.conflicts.length > 0) return undefined;
  const levels =
    rule === 'best'
      ? bestRule(induction)
      : rule === 'specific'
        ? induction.specific
        : induction.general[rule];
  return levels && buildRuleClause(induction, levels, form);
}

/** An inquiry that starts from one accepted solution, and asks its own questions. */
export const fromSolution: InquiryModeHandler = {
  async loadProgress(view, { id, startedBy }) {
    const { status, ended, askingSince, query } = await loadInduction(view, id);
    const isAsking = status === 'asking' && ended === null;
    return {
      status: ended?.ending === 'conflict' ? 'contradictory' : isAsking ? 'asking' : 'ready',
      waitsFor: startedBy,
      since: askingSince,
      // The solution was analysed with the knowledge that its query had.
      knowledgeRead: query,
    };
  },

  async loadResult(view, { id, settings }, { rule = 'best', form = 'full' }) {
    const evidence = await loadInductionEvidence(view, id);
    const { record, answers, induction } = evidence;
    const clause = chosenRule(evidence, { rule, form });
    if (!clause) return undefined;
    const counted = answers.filter((one) => !induction.unrelated.includes(one.id));
    const judged = counted.flatMap((one) =>
      one.kind === 'verdict' ? [one.verdict.query, one.verdict.id] : [],
    );
    return {
      rules: [writeClause(clause)],
      helpers: [],
      methodVersion: SOLUTION_METHOD.version,
      settings: { ...settings, rule, form },
      position: view.position,
      labels: 'inquiry',
      cases: counted.length,
      evidence: [...new Set([...judged, record.analysed])].sort((a, b) => a - b),
    };
  },
};

export const inductionLearner: Learner = {
  versionOf: (method) => (method === SOLUTION_METHOD.name ? SOLUTION_METHOD.version : undefined),
  async relearn(view, { inquiry, settings }) {
    const clause = chosenRule(
      await loadInductionEvidence(view, inquiry),
      resultChoice.parse(settings),
    );
    return clause ? [writeClause(clause)] : [];
  },
};
