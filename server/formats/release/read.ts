/** Reads an exported release, as JavaScript or as JSON. Nothing in the file is run. */
import { z } from 'zod';
import { PrecedentError } from '@/server/errors';
import { RELEASE_DATA_VERSION, type ReleaseData } from '@/server/runtime/release-data';
import { findEmbeddedJson } from './javascript';

const document = z.object({
  release: z.int(),
  runnable: z.looseObject({ version: z.int() }).optional(),
});

const releaseData = z.object({
  predicates: z.array(z.object({ predicate: z.string(), clauses: z.array(z.object({})) })),
  concepts: z.array(
    z.object({
      id: z.string(),
      predicates: z.array(z.int()),
      schema: z.object({ tables: z.array(z.object({ columns: z.array(z.object({})) })) }),
      otherPredicates: z.array(z.string()),
      fields: z.array(z.object({})),
      templates: z.array(z.object({})),
    }),
  ),
});

function parseDocument(text: string): unknown {
  try {
    return JSON.parse(findEmbeddedJson(text) ?? text);
  } catch {
    return undefined;
  }
}

export function readRelease(text: string, file: string): ReleaseData {
  const refuse = (why: string) => new PrecedentError('bad-input', `${file} ${why}`);
  const found = document.safeParse(parseDocument(text));
  if (!found.success) {
    throw refuse(
      'is not a release as Precedent exports it in JavaScript or JSON. For rules that "precedent learn" printed, use "precedent predict".',
    );
  }
  const { runnable } = found.data;
  if (!runnable)
    throw refuse('was exported by an earlier version, whose JSON cannot be run. Export it again.');
  if (runnable.version > RELEASE_DATA_VERSION)
    throw refuse('was exported by a later version of Precedent. Upgrade this one.');
  if (!releaseData.safeParse(runnable).success) throw refuse('is damaged. Export it again.');
  return runnable as unknown as ReleaseData;
}
