import { z } from 'zod';
import { ERASED_CONTENT, ERASED_TEXT } from '@/server/workspace/core/erasable';
import { defineEvent } from '@/server/workspace/core/event';
import { formatCount } from '@/server/counts';
import { columnChoice, importChoices } from './choices';

const pageOf = (request: number) => `/knowledge/import?import=${request}`;

/**
 * The files are kept as they were uploaded, so that an auditor can see where a label came from. An erasure
 * destroys each file that holds an erased case.
 */
export const ImportRequested = defineEvent({
  type: 'ImportRequested',
  schema: z.object({ kind: z.enum(['table', 'task']), choices: importChoices }),
  describe: ({ choices }) => `uploaded ${choices.files.map(({ name }) => `“${name}”`).join(', ')}`,
  contents: ({ choices }) => choices.files.map(({ hash }) => hash),
  erasable: ({ choices }) =>
    choices.files.map((_, at) => ({
      at: ['choices', 'files', at],
      blanks: { hash: ERASED_CONTENT },
    })),
  link: ({ position }) => pageOf(position),
});

export const ImportCompleted = defineEvent({
  type: 'ImportCompleted',
  schema: z.object({
    /** The position of the request. */
    request: z.int(),
    concept: z.string().nullable(),
    /** For a group of tick boxes: all their concepts, of which `concept` is the first. */
    boxes: z.array(z.string()).optional(),
    /** For tables: their source, and how they were read, which the next import starts from. */
    table: z
      .object({
        source: z.int(),
        qualified: z.boolean(),
        choices: importChoices.omit({ files: true }),
      })
      .optional(),
    added: z.int(),
    changed: z.int(),
    removed: z.int(),
    labels: z.int(),
    flagged: z.int(),
    /** Answers of annotators that the files brought. */
    answers: z.int().optional(),
    /** Labels in the files that go against a reviewer's decision, which stands. */
    overruled: z.int().optional(),
  }),
  describe: ({ added, changed, removed, labels }) =>
    `completed an import: ${formatCount(added, 'case')} added, ${changed.toLocaleString('en-GB')} changed, ${removed.toLocaleString('en-GB')} removed, ${labels.toLocaleString('en-GB')} labelled`,
  link: ({ data }) => pageOf(data.request),
});

/** It follows the `SourceSaved` that holds the table as it is now read. */
export const ColumnChanged = defineEvent({
  type: 'ColumnChanged',
  schema: z.object({
    source: z.int(),
    table: z.string(),
    change: columnChoice,
    /** How the source is read from now on, which the next import starts from. */
    choices: importChoices.omit({ files: true }),
  }),
  describe({ table, change: { name, omit, type, role } }) {
    const column = `the column “${name}” of “${table}”`;
    if (omit) return `left out ${column}`;
    const what = [type && `the type ${type}`, role && `the role ${role}`].filter(Boolean);
    return what.length > 0
      ? `gave ${column} ${what.join(' and ')}`
      : `changed how ${column} is read`;
  },
  link: ({ data }) => `/knowledge/sources/${data.source}/columns`,
});

export const ImportFailed = defineEvent({
  type: 'ImportFailed',
  schema: z.object({ request: z.int(), message: z.string() }),
  erasable: () => [{ blanks: { message: ERASED_TEXT } }],
  describe: ({ message }) => `could not complete an import: ${message}`,
  link: ({ data }) => pageOf(data.request),
});
