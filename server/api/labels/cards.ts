import type { Compute } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { describeCases, phraseQuestion } from '@/server/workspace/labelling/labels/cards';
import {
  getFactsVersion,
  type Instance,
  type Scope,
} from '@/server/workspace/labelling/labels/instance';
import { instancesNamed } from '@/server/workspace/labelling/labels/instances';

export interface CardReader {
  readonly view: View;
  readonly compute: Compute;
}

/** What is known about each of some cases, by their ids. */
export async function describeNamedCases(reader: CardReader, scope: Scope, ids: readonly string[]) {
  const found = await instancesNamed(reader.view, scope, ids);
  const texts = found.map(({ text }) => text);
  const descriptions =
    texts.length > 0 ? await reader.compute(describeCases, { concept: scope.concept, texts }) : [];
  return new Map(found.map(({ id }, at) => [id, descriptions[at]!]));
}

/**
 * Builds the cards that a person needs in order to answer some instances, which are all of one
 * concept.
 */
export async function buildCards(reader: CardReader, instances: readonly Instance[]) {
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
