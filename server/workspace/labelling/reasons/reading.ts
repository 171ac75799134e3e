/** Checks the reasons in a request against the case's card, and turns them into what is logged. */
import { PrecedentError } from '@/server/errors';
import { tokenise } from '@/server/logic/words/tokenise';
import { spellingKey } from '@/server/model/values/spellings';
import type { CaseDescription } from '../labels/cards';
import type { AnswerReason } from '../labels/instance';
import { type CardColumn, listCardColumns } from './pointing';

/** A script may name a column by its header, and a word by its spelling in place of its index. */
export interface RequestedReason extends AnswerReason {
  readonly word?: string;
}

const HEADERS_LISTED = 40;

const refuse = (message: string) => new PrecedentError('bad-input', message);

function findCardColumn(columns: readonly CardColumn[], name: string): CardColumn | undefined {
  return (
    columns.find(({ column }) => column === name) ??
    columns.find(({ header }) => spellingKey(header) === spellingKey(name))
  );
}

function readReason(columns: readonly CardColumn[], requested: RequestedReason): AnswerReason[] {
  const found = findCardColumn(columns, requested.column);
  if (!found) {
    const headers = columns.slice(0, HEADERS_LISTED).map(({ header }) => header);
    const known =
      headers.length > 0 ? `It has: ${headers.join(', ')}.` : 'It is no row of a table.';
    throw refuse(`This case has no column “${requested.column}” to point at. ${known}`);
  }
  const { column, header, text } = found;
  const { word, wordIndex } = requested;
  if (word === undefined && wordIndex === undefined) return [{ column }];
  if (text === undefined)
    throw refuse(`“${header}” holds no text in this case, so give the column without a word.`);
  const words = tokenise(text);
  if (wordIndex !== undefined) {
    if (wordIndex < words.length) return [{ column, wordIndex }];
    throw refuse(`“${header}” has no word ${wordIndex}. Its words are counted from 0.`);
  }
  const phrase = tokenise(word!);
  const start = words.findIndex((_, at) => phrase.every((one, next) => words[at + next] === one));
  if (phrase.length === 0 || start < 0) throw refuse(`“${header}” does not mention “${word}”.`);
  return phrase.map((_, next) => ({ column, wordIndex: start + next }));
}

/**
 * Reasons that were given on an earlier version of the case, as happens offline, are never refused.
 * They keep those of their columns that the case still has.
 */
export function readReasons(
  card: CaseDescription,
  requested: readonly RequestedReason[],
  isStale: boolean,
): AnswerReason[] {
  const columns = listCardColumns(card);
  if (!isStale) return requested.flatMap((one) => readReason(columns, one));
  return requested.flatMap((one) => {
    const found = findCardColumn(columns, one.column);
    return found ? [{ column: found.column }] : [];
  });
}
