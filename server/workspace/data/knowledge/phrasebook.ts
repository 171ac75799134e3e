import { Phrasebook } from '@/server/model/wording/phrasebook';
import { list, type View } from '@/server/workspace/core/view';
import { editedSentences, listStoredSources } from '../sources/sources';
import { loadSchema } from '../tables/load-schema';

/** Compiles nothing, so it may be called on the request thread. */
export async function loadPhrasebook(view: View): Promise<Phrasebook> {
  const [stored, edited, schema] = await Promise.all([
    listStoredSources(view),
    list(view, editedSentences),
    loadSchema(view),
  ]);
  return new Phrasebook(
    [...stored.flatMap(({ templates }) => templates), ...edited],
    schema,
    stored.flatMap(({ redefines = [] }) => redefines),
  );
}
