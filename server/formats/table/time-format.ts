/** Tells times of day from durations, since 7:30 can be either, and chooses what 12:30 counts. */
import type { ClockUnit } from '@/server/model/schema/schema';
import type { ColumnDraft } from './columns';
import { namesADuration } from './names';
import { quoted } from './refusal';

export function chooseTimeOrDuration(
  { cells, texts, written, notes }: ColumnDraft,
  { areTimes, areDurations }: { areTimes: boolean; areDurations: boolean },
): 'time' | 'duration' {
  // One value past 24 hours proves a duration, and is no slip among times.
  const isLong =
    written.some((text) => /^(2[5-9]|[3-9]\d|\d{3,}|24(?!:00))[:h]\d\d/.test(text)) ||
    cells.typed?.some((cell) => cell?.type === 'duration');
  const isTime = areTimes && !(areDurations && (isLong || namesADuration(cells.header)));
  const other = isTime
    ? ({ label: 'Read it as durations', column: { type: 'duration' } } as const)
    : ({ label: 'Read it as times of day', column: { type: 'time' } } as const);
  const couldBeEither = areTimes && areDurations && !isLong;
  if (couldBeEither || written.length > 0) {
    notes.push({
      kind: 'guessed',
      message: `${quoted(cells.name)} is read as ${isTime ? 'times of day' : 'durations'}. Printed rules give them in hours, so 1:30 is 1.5.`,
      example: texts.find((text) => text !== null) ?? undefined,
      corrections: [
        couldBeEither ? other : { label: 'Read it as a category', column: { type: 'category' } },
      ],
    });
  }
  return isTime ? 'time' : 'duration';
}

/** Players and stopwatches leave out the hours until there are some: 59:30 is followed by 1:00:10. */
export function chooseClockUnit(draft: ColumnDraft): ClockUnit | undefined {
  const { cells, written, reading, notes } = draft;
  if (reading.clockUnit) return reading.clockUnit;
  const short = written.filter((text) => /^-?\d+:\d\d$/.test(text));
  const [example] = short;
  if (example === undefined) return undefined;
  const long = written.filter((text) => /^\d+:\d\d:\d\d$/.test(text));
  const dropsHours =
    long.length > 0 &&
    long.every((text) => parseInt(text) > 0 && !text.startsWith('0')) &&
    long.some((text) => parseInt(text) === 1) &&
    short.every((text) => parseInt(text) < 60);
  const saysMinutes = /(?<!h:)\bmm?:ss?\b|\bmin(ute)?s?\b/i.test(cells.header);
  const isMinutes = dropsHours || saysMinutes;
  const [inHours, inMinutes] = ['hours and minutes', 'minutes and seconds'];
  const [chosen, other] = isMinutes ? [inMinutes, inHours] : [inHours, inMinutes];
  notes.push({
    kind: 'guessed',
    message: `${quoted(example)} in ${quoted(cells.name)} is read as ${chosen}.`,
    example,
    corrections: [
      { label: `Read it as ${other}`, column: { clockUnit: isMinutes ? 'hours' : 'minutes' } },
    ],
  });
  return isMinutes ? 'minutes' : undefined;
}
