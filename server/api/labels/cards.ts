import type { Task } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { phrasebookOf } from '@/server/workspace/data/knowledge/phrasebook';
import { describeCases, questionOf } from '@/server/workspace/labelling/labels/cards';
import type { Instance } from '@/server/workspace/labelling/labels/instance';

interface Reader {
  readonly view: View;
  compute<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output>;
}

/**
 * Builds the cards that a person needs in order to answer some instances, which are all of one
 * concept.
 */
export async function cardsOf(reader: Reader, instances: readonly Instance[]) {
  if (!instances[0]) return [];
  const texts = instances.map(({ text }) => text);
  const [phrasebook, descriptions] = await Promise.all([
    phrasebookOf(reader.view),
    reader.compute(describeCases, { concept: instances[0].concept, texts }),
  ]);
  return instances.map((instance, at) => ({
    ...descriptions[at]!,
    id: instance.id,
    question: questionOf(instance, phrasebook),
    // A reason left over from the queue would let annotators tell a gold case from the others.
    reason: instance.adjudication ? null : (instance.reason ?? null),
  }));
}
