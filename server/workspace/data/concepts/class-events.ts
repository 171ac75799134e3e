/** The events that change a concept's classes. Every class in them is a Prolog constant. */
import { z } from 'zod';
import { ERASED_TEXT } from '@/server/workspace/core/erasable';
import { defineEvent } from '@/server/workspace/core/event';
import { listClassNames, quoteClass } from './classes';

const link = ({ data }: { data: { concept: string } }) =>
  `/classify/classes?concept=${encodeURIComponent(data.concept)}`;

/** The answers and labels follow in the same transaction, through `AnswersRenamed`. */
export const ClassRenamed = defineEvent({
  type: 'ClassRenamed',
  schema: z.object({
    concept: z.string(),
    from: z.string(),
    to: z.string(),
    /** Whether `to` was a class already, so that the two became one. */
    merged: z.boolean(),
  }),
  describe: ({ concept, from, to, merged }, say) =>
    merged
      ? `merged the class ${quoteClass(from)} of ${say.concept(concept)} into ${quoteClass(to)}`
      : `renamed the class ${quoteClass(from)} of ${say.concept(concept)} to ${quoteClass(to)}`,
  link,
});

/** A retired class keeps its cases, but people are no longer offered it. */
export const ClassRetired = defineEvent({
  type: 'ClassRetired',
  schema: z.object({ concept: z.string(), class: z.string(), retired: z.boolean() }),
  describe: (data, say) =>
    `${data.retired ? 'retired' : 'brought back'} the class ${quoteClass(data.class)} of ${say.concept(data.concept)}`,
  link,
});

export const ClassesReordered = defineEvent({
  type: 'ClassesReordered',
  schema: z.object({ concept: z.string(), classes: z.array(z.string()) }),
  describe: ({ concept }, say) => `reordered the classes of ${say.concept(concept)}`,
  link,
});

/** The cases of the class go back to the queue in the same transaction, through `AnswersSetAside`. */
export const ClassSplit = defineEvent({
  type: 'ClassSplit',
  schema: z.object({
    concept: z.string(),
    from: z.string(),
    /** If `from` is not among these, it is retired. */
    into: z.array(z.string()),
    /** Those of `into` that were no classes before. */
    added: z.array(z.string()),
  }),
  describe: ({ concept, from, into }, say) =>
    `split the class ${quoteClass(from)} of ${say.concept(concept)} into ${listClassNames(into)}`,
  link,
});

/** What the guidelines say about one class from now on. */
export const ClassDescribed = defineEvent({
  type: 'ClassDescribed',
  schema: z.object({
    concept: z.string(),
    /** For a group of tick boxes, this is the id of a box's concept. */
    class: z.string(),
    /** The class as people read it, where that cannot be told from `class`. */
    name: z.string().optional(),
    description: z.string(),
    /** The ids of the cases that are shown as examples of the class. */
    examples: z.array(z.string()),
  }),
  erasable: () => [{ blanks: { description: ERASED_TEXT } }],
  describe: (data, say) =>
    `changed the guidelines for ${data.name ? `“${data.name}”` : `the class ${quoteClass(data.class)} of ${say.concept(data.concept)}`}`,
  link,
});

/** Yes-or-no concepts that one card answers together. A later event for the group adds boxes to it. */
export const ConceptsGrouped = defineEvent({
  type: 'ConceptsGrouped',
  schema: z.object({
    name: z.string(),
    /** What stands between two values in a cell of the label column. */
    separator: z.string(),
    /** All the tick boxes, in order. The first holds the group's guidelines, and never changes. */
    boxes: z.array(z.object({ concept: z.string(), name: z.string() })).min(1),
  }),
  describe: ({ name, boxes }) =>
    `made “${name}” a question with ${boxes.length} tick boxes: ${boxes.map((box) => box.name).join(', ')}`,
  link: ({ data }) => link({ data: data.boxes[0]! }),
});
