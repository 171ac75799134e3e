/** What an erasure of cases and the retention period have in common: naming what they destroy. */
import type { DestroyedContent } from '@/server/workspace/core/content';
import { ContentErased } from '@/server/workspace/core/erasure-events';
import type { DataOf, NewEvent } from '@/server/workspace/core/event';
import { splitForEvents } from '@/server/workspace/labelling/labels/commands';
import type { Loss } from './sweep';

type Named = DataOf<typeof ContentErased>;

export interface Destruction extends Named {
  /** The position of the log at which this was worked out. */
  readonly position: number;
  readonly destroyed: readonly DestroyedContent[];
}

const NUMBERS_IN_ITEM = 10_000;
const NOTHING: Named = { parts: [], rows: [], rewritten: [] };

function splitNumbers(numbers: readonly number[]): number[][] {
  const length = Math.ceil(numbers.length / NUMBERS_IN_ITEM);
  return Array.from({ length }, (_, at) =>
    numbers.slice(at * NUMBERS_IN_ITEM, (at + 1) * NUMBERS_IN_ITEM),
  );
}

export function listLostParts(losses: readonly Loss[]): Named['parts'] {
  const byKey = new Map<string, number[]>();
  for (const { event, parts } of losses) {
    for (const { key } of parts)
      if (!byKey.get(key)?.push(event.position)) byKey.set(key, [event.position]);
  }
  return [...byKey].map(([key, events]) => ({ key, events }));
}

/** Returns the events that name all of it: always at least one, and more where one would be too large. */
export function nameDestroyed({ parts, rows, rewritten }: Named): NewEvent[] {
  const items: Partial<Named>[] = [
    ...parts.flatMap(({ key, events }) =>
      splitNumbers(events).map((some) => ({ parts: [{ key, events: some }] })),
    ),
    ...rows.flatMap(({ content, lines }) =>
      splitNumbers(lines).map((some) => ({ rows: [{ content, lines: some }] })),
    ),
    ...rewritten.map((one) => ({ rewritten: [one] })),
  ];
  return splitForEvents(items.length > 0 ? items : [NOTHING]).map((some) =>
    ContentErased.with({
      parts: some.flatMap((item) => item.parts ?? []),
      rows: some.flatMap((item) => item.rows ?? []),
      rewritten: some.flatMap((item) => item.rewritten ?? []),
    }),
  );
}
