/** What the guidelines say about each class: a description, and the ids of its example cases. */
import { on, type Projection, update, upsert } from '@/server/workspace/core/projection';
import { ClassDescribed, ClassRenamed } from '@/server/workspace/data/concepts/class-events';

interface ClassNote {
  /** A class, or the concept of a tick box. */
  readonly class: string;
  readonly description: string;
  readonly examples: readonly string[];
}

export const findClassNote = (notes: readonly ClassNote[] | undefined, name: string): ClassNote =>
  notes?.find((note) => note.class === name) ?? { class: name, description: '', examples: [] };

const without = (notes: readonly ClassNote[], ...names: string[]) =>
  notes.filter((note) => !names.includes(note.class));

/** Merged classes keep both descriptions, for someone to edit into one. */
function joinNotes(kept: ClassNote, joining: ClassNote): ClassNote {
  const descriptions = new Set([kept.description, joining.description].filter(Boolean));
  return {
    class: kept.class,
    description: [...descriptions].join('\n\n'),
    examples: [...new Set([...kept.examples, ...joining.examples])],
  };
}

/** By concept. */
export const classNotes: Projection<readonly ClassNote[]> = {
  name: 'class-note',
  folds: [
    on(ClassDescribed, ({ data: { concept, class: name, description, examples } }) =>
      upsert<readonly ClassNote[]>(concept, (was = []) => [
        ...without(was, name),
        { class: name, description, examples },
      ]),
    ),
    on(ClassRenamed, ({ data: { concept, from, to } }) =>
      update<readonly ClassNote[]>(concept, (was) => [
        ...without(was, from, to),
        joinNotes(findClassNote(was, to), findClassNote(was, from)),
      ]),
    ),
  ],
};
