/** For examples and tests, which run on a workspace in memory. */
import { classifyCase } from '@/server/workspace/labelling/labels/adjudication';
import type { MemoryWorkspace } from '@/server/workspace/memory';

/** Gives one member's answers, each a case as the writer prints it and whether the concept holds. */
export async function answerCases(
  workspace: MemoryWorkspace,
  actor: string,
  concept: string,
  answers: Iterable<readonly [text: string, holds: boolean]>,
): Promise<void> {
  for (const [text, holds] of answers) {
    await workspace.run(actor, classifyCase, { concept, text, answer: holds ? 'yes' : 'no' });
  }
}
