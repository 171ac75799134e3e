import { plainSentence } from '@/server/model/wording/sentence';
import type { CaseDescription } from './cards';

const PREVIEW_LENGTH = 240;

/** The start of a case on one line: its texts, and then its other values with their headers. */
export function previewCase({ fields, facts }: CaseDescription): string {
  const filled = fields.filter(({ value }) => value !== null);
  const parts = [
    ...filled.filter(({ isText }) => isText).map(({ value }) => value),
    ...filled.filter(({ isText }) => !isText).map(({ name, value }) => `${name}: ${value}`),
    ...(fields.length === 0 ? facts.map(plainSentence) : []),
  ];
  const characters = [...parts.join(' · ').slice(0, 4 * PREVIEW_LENGTH)];
  return characters.slice(0, PREVIEW_LENGTH).join('') + (characters[PREVIEW_LENGTH] ? '…' : '');
}
