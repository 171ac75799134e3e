/** The lists of answers under Classify, with what only a thread can add: search and the cases' content. */
import { findCasesByContent } from '@/server/workspace/cases/find-by-content';
import type { Viewer } from '@/server/workspace/core/roles';
import { previewCase } from '@/server/workspace/labelling/labels/case-preview';
import { findCase } from '@/server/workspace/labelling/labels/finding';
import type { Scope } from '@/server/workspace/labelling/labels/instance';
import { listReviewCases, ownAnswers } from '@/server/workspace/labelling/labels/reviewing';
import { wordReasons } from '@/server/workspace/labelling/reasons/pointing';
import { type CardReader, describeNamedCases } from './cards';

type ListReader = CardReader & { readonly viewer: Viewer };

interface Searching extends Scope {
  readonly search?: string;
  readonly cursor?: string | null;
  readonly limit: number;
}

/** An inquiry's questions are not in the case table, so they are found only by their names. */
async function applySearch<Input extends Searching>(
  { view, viewer, compute }: ListReader,
  input: Input,
  onlyAnswered: boolean,
) {
  const { concept, inquiry, search, cursor, limit } = input;
  if (!search) return input;
  if (inquiry !== null) return { ...input, find: search };
  const named = await findCase(view, input, search);
  const offset = Math.max(0, Math.floor(Number(cursor)) || 0);
  const request = { concept, viewer, search, onlyAnswered, named, offset, limit };
  return { ...input, found: await compute(findCasesByContent, request) };
}

export async function listOwnAnswers(
  reader: ListReader,
  input: Parameters<typeof ownAnswers>[2] & Searching,
) {
  const { view, viewer } = reader;
  const { items, nextCursor } = await ownAnswers(
    view,
    viewer,
    await applySearch(reader, input, true),
  );
  const ids = items.map(({ id }) => id);
  const cards = await describeNamedCases(reader, input, ids);
  return {
    items: items.map((own) => {
      const card = cards.get(own.id)!;
      return { ...own, preview: previewCase(card), reasons: wordReasons(card, own.reasons) };
    }),
    nextCursor,
  };
}

export async function listCasesWithAnswers(
  reader: ListReader,
  input: Parameters<typeof listReviewCases>[2] & Searching,
) {
  const searched = await applySearch(reader, input, false);
  const { items, nextCursor } = await listReviewCases(reader.view, reader.viewer, searched);
  const ids = items.map(({ id }) => id);
  const cards = await describeNamedCases(reader, input, ids);
  return {
    items: items.map((item) => {
      const card = cards.get(item.id)!;
      const answers = item.answers.map((one) => ({
        ...one,
        reasons: wordReasons(card, one.reasons),
      }));
      return { ...item, preview: previewCase(card), answers };
    }),
    nextCursor,
  };
}
