import { z } from 'zod';
import { OPERATOR_TYPES } from '@/server/logic/syntax/operators';
import { hashSchema } from '@/server/workspace/core/content';
import { defineEvent } from '@/server/workspace/core/event';
import { SOURCE_PURPOSES, suggestPurpose } from './purpose';
import { describeContents, showSourceName } from './wording';

const wording = { variables: z.array(z.string()).readonly(), text: z.string() };
const operators = z
  .array(z.tuple([z.int(), z.enum(OPERATOR_TYPES), z.string()]).readonly())
  .readonly();

/**
 * Version 1 of these events has the same data, but it changed the helpers of released rules at once.
 * `sourcesBeforeUpgrade` tells the two versions apart.
 */
const fromVersion1 = (data: unknown) => data;

/** Version 1 stated no purpose. A Prolog source was a bias if its name said so. */
function addPurpose(data: unknown) {
  const old = data as { name: string; format: string };
  return { ...old, purpose: old.format === 'prolog' ? suggestPurpose(old.name) : 'knowledge' };
}

export const SourceSaved = defineEvent({
  type: 'SourceSaved',
  schema: z.object({
    /** The source that this is a new revision of. Null for a new one, whose id is this position. */
    source: z.int().nullable(),
    name: z.string(),
    /** Chooses the loader. Prolog is stored as UTF-8, whatever it was uploaded in. */
    format: z.enum(['prolog', 'table']),
    purpose: z.enum(SOURCE_PURPOSES).default('knowledge'),
    /** For tables it is their layout, which names blocks of rows. Up to version 2 it held the rows. */
    content: hashSchema,
    /** The blocks of rows that no earlier revision has. */
    rows: z.array(hashSchema).readonly().optional(),
    /**
     * For tables: their schema alone, which pages read without the rows. It is content and not part
     * of the event, because its known values come from the rows. Early imports have none, and
     * an erasure of rows destroys it.
     */
    schema: hashSchema.optional(),
    bytes: z.int(),
    facts: z.int(),
    rules: z.int(),
    templates: z.array(z.object({ predicate: z.string(), ...wording })).readonly(),
    /**
     * The operators of earlier sources that it was read with, and those that it declares. With
     * these recorded, no change to another source can make this one unreadable.
     */
    operators: z.object({ inherited: operators, declared: operators }).optional(),
    /** The library predicates that it defines, so that wording need not compile it. Version 1 has none. */
    redefines: z.array(z.string()).readonly().optional(),
  }),
  upcasts: [addPurpose, (data) => data],
  describe: (data) =>
    `${data.source === null ? 'added' : 'changed'} the source “${showSourceName(data.name)}”, with ${describeContents(data)}`,
  link: ({ data, position }) =>
    `/knowledge/sources/${data.source ?? position}?revision=${position}`,
  contents: ({ content, schema, rows = [] }) => [...rows, content, ...(schema ? [schema] : [])],
  erasable: () => [{ blanks: { schema: undefined } }],
});

export const SourceRemoved = defineEvent({
  type: 'SourceRemoved',
  schema: z.object({ source: z.int(), name: z.string() }),
  upcasts: [fromVersion1],
  describe: ({ name }) => `removed the source “${showSourceName(name)}”`,
  link: ({ data }) => `/knowledge/sources/${data.source}`,
});

export const ReferenceDataMarked = defineEvent({
  type: 'ReferenceDataMarked',
  schema: z.object({ source: z.int(), name: z.string(), isReference: z.boolean() }),
  describe: ({ name, isReference }) =>
    `marked the source “${name}” as ${isReference ? 'reference data' : 'live data'}`,
  link: ({ data }) => `/knowledge/sources/${data.source}`,
});

export const SentenceChanged = defineEvent({
  type: 'SentenceChanged',
  schema: z.object({
    predicate: z.string(),
    /** Null goes back to what the sources say. */
    template: z.object(wording).nullable(),
  }),
  describe: ({ predicate, template }) =>
    template ? `worded ${predicate} as “${template.text}”` : `reset the sentence for ${predicate}`,
  link: ({ data }) => `/knowledge/predicates?predicate=${encodeURIComponent(data.predicate)}`,
});
