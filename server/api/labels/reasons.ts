import { requireFound } from '@/server/workspace/core/view';
import type { Named } from '@/server/workspace/labelling/labels/commands';
import { getFactsVersion } from '@/server/workspace/labelling/labels/instance';
import { instancesNamed } from '@/server/workspace/labelling/labels/instances';
import { readReasons, type RequestedReason } from '@/server/workspace/labelling/reasons/reading';
import { type CardReader, describeNamedCases } from './cards';

/** The request, with its reasons checked against the case's card and ready for a command. */
export async function checkReasons<Input extends Named & { seen?: number }>(
  reader: CardReader,
  input: Input,
  requested: readonly RequestedReason[],
) {
  const [found] = await instancesNamed(reader.view, input, [input.instance]);
  const countedIn = getFactsVersion(requireFound(found, 'such case'));
  const cards = await describeNamedCases(reader, input, [input.instance]);
  const isStale = (input.seen ?? countedIn) < countedIn;
  const reasons = readReasons(cards.get(input.instance)!, requested, isStale);
  return { ...input, reasons, countedIn };
}
