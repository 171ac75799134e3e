import type { Compute } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { describeCases } from '@/server/workspace/labelling/labels/cards';
import { previewCase } from '@/server/workspace/labelling/labels/case-preview';
import { instancesNamed } from '@/server/workspace/labelling/labels/instances';

/** One line of values for each of some cases, by instance id. Like a card, it holds no label or outcome. */
export async function summariseCases(
  view: View,
  compute: Compute,
  concept: string,
  ids: readonly string[],
): Promise<Record<string, string>> {
  const found = await instancesNamed(view, { concept, inquiry: null }, ids);
  const described = await compute(describeCases, { concept, texts: found.map(({ text }) => text) });
  return Object.fromEntries(found.map(({ id }, at) => [id, previewCase(described[at]!)]));
}
