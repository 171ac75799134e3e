import { Phrasebook } from '@/server/model/wording/phrasebook';
import { list, type View } from '@/server/workspace/core/view';
import { editedSentences, sourcesOf } from '../sources/sources';

/** Compiles nothing, so it may be called on the request thread. */
export async function phrasebookOf(view: View): Promise<Phrasebook> {
  const [stored, edited] = await Promise.all([sourcesOf(view), list(view, editedSentences)]);
  return new Phrasebook([...stored.flatMap(({ templates }) => templates), ...edited]);
}
