import { plainSentence } from '@/server/model/wording/sentence';
import type { Compute } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { type CaseDescription, describeCases } from '@/server/workspace/labelling/labels/cards';
import { instancesNamed } from '@/server/workspace/labelling/labels/instances';
import { readCaseId } from '@/server/workspace/labelling/labels/wording';

const LONGEST_SUMMARY = 240;
/** A value of more characters than this is running text, which says most about a case and needs no header. */
const SHORT_VALUE = 40;

function summarise({ fields, facts }: CaseDescription, id: string): string {
  const known = fields.flatMap(({ name, value }) =>
    value === null || value === id ? [] : { name, value },
  );
  const parts = [
    ...known.filter(({ value }) => value.length > SHORT_VALUE).map(({ value }) => value),
    ...known
      .filter(({ value }) => value.length <= SHORT_VALUE)
      .map(({ name, value }) => `${name}: ${value}`),
    ...facts.map(plainSentence),
  ];
  const letters = [...parts.join(' · ').slice(0, 2 * LONGEST_SUMMARY + 2)];
  const cut = letters.length > LONGEST_SUMMARY ? '…' : '';
  return letters.slice(0, LONGEST_SUMMARY).join('') + cut;
}

/** One line of values for each of some cases, by instance id. Like a card, it holds no label or outcome. */
export async function summariseCases(
  view: View,
  compute: Compute,
  concept: string,
  ids: readonly string[],
): Promise<Record<string, string>> {
  const found = await instancesNamed(view, { concept, inquiry: null }, ids);
  const described = await compute(describeCases, { concept, texts: found.map(({ text }) => text) });
  return Object.fromEntries(
    found.map(({ id, text }, at) => [id, summarise(described[at]!, readCaseId(text))]),
  );
}
