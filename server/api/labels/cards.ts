import type { ThreadTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { describeCases, phraseQuestion } from '@/server/workspace/labelling/labels/cards';
import { getFactsVersion, type Instance } from '@/server/workspace/labelling/labels/instance';

interface Reader {
  readonly view: View;
  compute<Input, Output>(task: ThreadTask<Input, Output>, input: Input): Promise<Output>;
}

/**
 * Builds the cards that a person needs in order to answer some instances, which are all of one
 * concept.
 */
export async function buildCards(reader: Reader, instances: readonly Instance[]) {
  if (!instances[0]) return [];
  const texts = instances.map(({ text }) => text);
  const [phrasebook, descriptions] = await Promise.all([
    loadPhrasebook(reader.view),
    reader.compute(describeCases, { concept: instances[0].concept, texts }),
  ]);
  return instances.map((instance, at) => ({
    ...descriptions[at]!,
    id: instance.id,
    version: getFactsVersion(instance),
    question: phraseQuestion(instance, phrasebook),
    // A reason left over from the queue would let annotators tell a gold case from the others.
    reason: instance.adjudication ? null : explainQuestion(instance),
  }));
}

const explainQuestion = ({ expedited, reason }: Instance) =>
  expedited ? 'It came from a live decision.' : (reason ?? null);
