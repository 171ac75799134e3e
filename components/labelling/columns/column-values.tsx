import { count, number } from '@/components/ui/format';
import type { ColumnSummary } from '@/server/workspace/labelling/imports/column-summary';

interface ColumnProps {
  column: ColumnSummary;
}

function Histogram({ column: { name, histogram } }: ColumnProps) {
  const most = Math.max(0, ...histogram.map((bar) => bar.count));
  if (most === 0) return <span className="w-20 shrink-0" />;
  const describe = (bar: ColumnSummary['histogram'][number]) =>
    `${bar.label}: ${count(bar.count, 'row')}`;
  const filled = histogram.filter((bar) => bar.count > 0);
  return (
    <span
      role="img"
      aria-label={`Histogram of ${name}. ${filled.map(describe).join('; ')}`}
      className="flex h-7 w-20 shrink-0 items-end gap-px border-b"
    >
      {histogram.map((bar, at) => (
        <span
          key={at}
          title={describe(bar)}
          className="max-w-4 flex-1 rounded-t-xs bg-accent/60"
          style={{ height: bar.count > 0 ? `${Math.max(6, (100 * bar.count) / most)}%` : 0 }}
        />
      ))}
    </span>
  );
}

/** The range or the commonest values, and how many cells have no value. */
export function ValueSummary({ column }: ColumnProps) {
  const { values, distinct, range, missing, unread, format } = column;
  const listed = values.map(({ value, count }) => `${value} (${number(count)})`);
  const more = distinct > values.length ? ` and ${number(distinct - values.length)} more` : '';
  const text = range ?? listed.join(format.order ? ' < ' : ', ') + more;
  return (
    <span className="flex items-center gap-3">
      <Histogram column={column} />
      <span className="min-w-0 text-xs">
        <span className="line-clamp-2" title={text}>
          {text}
        </span>
        {missing > unread && (
          <span className="text-muted">{number(missing - unread)} missing </span>
        )}
        {unread > 0 && <span className="text-warn">{number(unread)} not read</span>}
      </span>
    </span>
  );
}

/** A few cells as they were written, beside what they were read as. With `most`, the telling ones come first. */
export function Samples({ column: { samples }, most }: ColumnProps & { most?: number }) {
  const rank = ({ written, read, isUnread }: (typeof samples)[number]) =>
    isUnread ? 0 : read === null ? 3 : read === written ? 2 : 1;
  const shown = most ? [...samples].sort((a, b) => rank(a) - rank(b)).slice(0, most) : samples;
  return (
    <ul className="max-w-64 text-xs">
      {shown.map(({ written, read, isUnread }, at) => (
        <li key={at} className="grid grid-cols-[minmax(0,1fr)_auto_minmax(0,1fr)] gap-x-1.5">
          <span className="truncate text-muted" title={written}>
            {written.trim() || <i>empty</i>}
          </span>
          <span className="text-muted">→</span>
          <span className={isUnread ? 'text-warn' : 'truncate'} title={read ?? undefined}>
            {read ?? <i>{isUnread ? 'not read' : 'missing'}</i>}
          </span>
        </li>
      ))}
    </ul>
  );
}
