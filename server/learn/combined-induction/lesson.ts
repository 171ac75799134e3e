import { PrecedentError } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import { distinctProofs } from '@/server/logic/proofs/distinct';
import { writeCompactClause } from '@/server/logic/syntax/write';
import type { Clause, Term } from '@/server/logic/term';
import { renameClause } from '@/server/logic/terms';
import { analyse, instanceOfProof, refuseUnfit, type AnalysisOptions } from './analysis';
import { induce, type InductionAnswer, type Induction } from './induction';
import { nextQuestion, type Next } from './question';
import { buildInstance, type Space, type Values } from './space';
import { explainQuestion, type Reason } from './wording';

export type Prompt =
  | { readonly ask: 'solution'; readonly clause: Clause }
  | { readonly ask: 'instance'; readonly clause: Clause; readonly reason: Reason };

export type TeacherReply = 'yes' | 'no' | 'skip' | 'stop';

export type LessonOutcome =
  | { readonly ending: 'no-solution' | 'none-accepted' }
  | {
      readonly ending: Exclude<Next['kind'], 'question'> | 'stopped';
      readonly induction: Induction;
      readonly answers: readonly InductionAnswer[];
      /** The instance questions that were put. */
      readonly questions: number;
    };

export interface LessonOptions extends AnalysisOptions {
  /** Steps for finding solutions. */
  readonly budget?: number;
}

type Dialogue<Result> = Generator<Prompt, Result, TeacherReply>;

function* askInstances(
  knowledge: Knowledge,
  space: Space,
  verdicts: readonly InductionAnswer[],
): Dialogue<LessonOutcome> {
  const answers = [...verdicts];
  const skipped: Values[] = [];
  for (let questions = 0; ; questions++) {
    const induction = induce(space, answers);
    const next = nextQuestion(knowledge, induction, { skipped });
    if (next.kind !== 'question') return { ending: next.kind, induction, answers, questions };
    const clause = buildInstance(space, next.values);
    const reply = yield {
      ask: 'instance',
      clause,
      reason: explainQuestion(induction, answers, next.values),
    };
    if (reply === 'stop')
      return { ending: 'stopped', induction, answers, questions: questions + 1 };
    if (reply === 'skip') skipped.push(next.values);
    else
      answers.push({
        id: `question ${questions + 1}`,
        instance: clause,
        accepted: reply === 'yes',
      });
  }
}

/**
 * Ling's loop for one expert at one sitting (1987, section 3.3): solutions until one is accepted,
 * then analysis, the rejections so far, and generated instances. It yields each question and is
 * resumed with the reply.
 */
export function* lesson(
  knowledge: Knowledge,
  goal: Term,
  options: LessonOptions = {},
): Dialogue<LessonOutcome> {
  const shown = new Set<string>();
  const rejections: InductionAnswer[] = [];
  const solutions = distinctProofs(knowledge, goal, { budget: options.budget });
  for (const { proof } of solutions) {
    refuseUnfit(proof);
    const clause = instanceOfProof(knowledge, proof, goal);
    // Two proofs may rest on the same facts, and then they look the same to the expert.
    const text = writeCompactClause(renameClause(clause));
    if (shown.has(text)) continue;
    shown.add(text);
    const reply = yield { ask: 'solution', clause };
    if (reply === 'stop') return { ending: 'none-accepted' };
    if (reply === 'yes')
      return yield* askInstances(knowledge, analyse(knowledge, proof, goal, options), rejections);
    if (reply === 'no')
      rejections.push({ id: `solution ${shown.size}`, instance: clause, accepted: false });
  }
  if (solutions.gaveUp) throw new PrecedentError('gave-up', solutions.gaveUp.message);
  return { ending: shown.size > 0 ? 'none-accepted' : 'no-solution' };
}
