import type { Monitor } from '@/server/workspace/decisions/monitoring/monitor';
import { FiguresTable } from './figures-table';

/** Days are counted in UTC, so they are shown in UTC too. */
export const formatDay = (day: string, withDay = true): string =>
  new Date(day).toLocaleDateString('en-GB', {
    timeZone: 'UTC',
    day: withDay ? 'numeric' : undefined,
    month: 'short',
    year: 'numeric',
  });

const HEADINGS = { day: 'Day', week: 'Week from', month: 'Month' };

export function Timeline({
  timeline: { unit, periods },
  isOneRule,
}: {
  timeline: Monitor['timeline'];
  isOneRule?: boolean;
}) {
  const rows = periods.toReversed().map((figures) => ({
    key: figures.start,
    figures,
    title: (
      <>
        <span className="whitespace-nowrap">{formatDay(figures.start, unit !== 'month')}</span>
        <span className="block text-xs font-normal text-muted">
          release {figures.releases.join(', ')}
        </span>
      </>
    ),
  }));
  return (
    <FiguresTable
      label="Decisions over time"
      heading={HEADINGS[unit]}
      rows={rows}
      outcomes={isOneRule ? 'hidden' : 'shown'}
    />
  );
}
