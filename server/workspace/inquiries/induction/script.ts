import { match, clauseTerm } from '@/server/logic/terms';
import { readClause } from '@/server/logic/syntax/read';
import { requireEvent } from '@/server/workspace/core/event';
import { UNWATCHED } from '@/server/workspace/core/task';
import { classify } from '@/server/workspace/labelling/labels/commands';
import type { MemoryWorkspace } from '@/server/workspace/memory';
import { SolutionAnalysed } from './events';
import { loadInductionEvidence, openQuestion } from './evidence';
import { analyseSolution, startInduction } from './start';

/** Starts an inquiry from an accepted solution in a scripted workspace, and gives its id. */
export async function startFrom(
  workspace: MemoryWorkspace,
  actor: string,
  query: number,
  solution: number,
): Promise<number> {
  const analysis = await analyseSolution.run(
    workspace.at(query),
    { query, solution, ranges: true },
    UNWATCHED,
  );
  return requireEvent(await workspace.run(actor, startInduction, analysis), SolutionAnalysed).data
    .inquiry;
}

/** Answers every question as someone would who has this rule in mind. */
export async function answerAs(
  workspace: MemoryWorkspace,
  actor: string,
  inquiry: number,
  rule: string,
): Promise<void> {
  const target = clauseTerm(readClause(rule));
  for (;;) {
    const question = openQuestion(await loadInductionEvidence(workspace, inquiry));
    if (!question || question.answers.length > 0) return;
    const answer = match(target, clauseTerm(readClause(question.text))) ? 'yes' : 'no';
    await workspace.run(actor, classify, {
      concept: question.concept,
      inquiry,
      instance: question.id,
      answer,
    });
  }
}
