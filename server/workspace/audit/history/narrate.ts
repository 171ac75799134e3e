import { isPrecedentError } from '@/server/errors';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainRule } from '@/server/model/wording/sentence';
import { readClause } from '@/server/logic/syntax/read';
import type { Catalogue } from '@/server/workspace/core/catalogue';
import { conceptName } from '@/server/workspace/core/concept-name';
import type { Narrator, RecordedEvent } from '@/server/workspace/core/event';
import type { Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { hidesAnswerer } from '@/server/workspace/labelling/labels/blindness';

/** An event in words. `text` follows the actor's name. */
export interface NarratedEvent {
  readonly position: number;
  readonly type: string;
  readonly actor: string | null;
  readonly time: string;
  readonly text: string;
  readonly link: string | null;
  /** Whether part of the event is hidden from this viewer for now. */
  readonly concealed: boolean;
}

const LONGEST_QUOTE = 300;
const LONGEST_TEXT = 600;

export function shortened(text: string, most: number): string {
  return text.length <= most ? text : `${[...text.slice(0, most + 1)].slice(0, -2).join('')}…`;
}

export function createNarrator(
  phrasebook: Phrasebook,
  names: ReadonlyMap<string, string>,
): Narrator {
  function inWords(prolog: string): string {
    try {
      return prolog.length > 20 * LONGEST_QUOTE
        ? prolog
        : plainRule(phrasebook.rule(readClause(prolog), { keepNames: true }));
    } catch (error) {
      // The text may use an operator that was declared only when it was written. It is then shown
      // as it is.
      if (isPrecedentError(error)) return prolog;
      throw error;
    }
  }
  return {
    member: (id) => (id === null ? 'Precedent' : (names.get(id) ?? 'a member')),
    concept: (id) => `“${conceptName(id)}”`,
    quote: (prolog) => `“${shortened(inWords(prolog), LONGEST_QUOTE)}”`,
  };
}

interface Audience {
  readonly view: View;
  readonly viewer: Viewer;
  readonly names: ReadonlyMap<string, string>;
}

/** Puts events into words for one member, leaving out what that member may not see. */
export async function narrate(
  catalogue: Catalogue,
  { view, viewer, names }: Audience,
  events: readonly RecordedEvent[],
): Promise<NarratedEvent[]> {
  const say = createNarrator(await loadPhrasebook(view), names);
  const tell = async (event: RecordedEvent): Promise<NarratedEvent> => {
    const { position, type, actor, time, data } = event;
    const known = catalogue.typeOf(event);
    const concealed =
      known.secret !== undefined &&
      ((await known.secret.from(view, viewer, event)) ||
        (await hidesAnswerer(view, viewer, event)));
    const text = (concealed && known.secret ? known.secret : known).describe(data, say);
    const link = concealed ? null : (known.link?.(event) ?? null);
    return { position, type, actor, time, text: shortened(text, LONGEST_TEXT), link, concealed };
  };
  return Promise.all(events.map(tell));
}
