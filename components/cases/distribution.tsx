/** A column's distribution by label: small in its header, and in full in its dialog. */
import { number } from '@/components/ui/format';
import type { Distributions, ShownBar } from './types';

type AllSeries = Distributions['series'];

/** These stay apart for people who confuse red and green. */
const LABEL_COLOURS = [
  'light-dark(#0e7c8a, #62c7d1)',
  'light-dark(#d9822b, #f0a95c)',
  'light-dark(#6238b8, #b79cf7)',
  'light-dark(#c2457f, #ef8fb9)',
  'light-dark(#6f8f1f, #b5d161)',
];
const OTHER_COLOURS = {
  other: 'light-dark(#7c8a96, #7f8d99)',
  unlabelled: 'light-dark(#b5b0a4, #5a626b)',
  hidden: 'light-dark(#d9d5cb, #3b4148)',
};

function pickColour(series: AllSeries, at: number) {
  const { kind } = series[at]!;
  return kind === 'label' ? LABEL_COLOURS[at] : OTHER_COLOURS[kind];
}

const countBar = ({ counts }: ShownBar) => counts.reduce((sum, count) => sum + count, 0);

function Segments({ series, bar }: { series: AllSeries; bar: ShownBar }) {
  return bar.counts.map(
    (count, at) =>
      count > 0 && (
        <span key={at} style={{ flex: `${count} 0 0`, background: pickColour(series, at) }} />
      ),
  );
}

export function Legend({ series }: { series: AllSeries }) {
  return (
    <ul aria-label="Labels" className="flex flex-wrap gap-x-3 gap-y-1 text-xs text-muted">
      {series.map(
        ({ name, count }, at) =>
          count > 0 && (
            <li key={at} className="flex items-center gap-1.5">
              <span
                className="size-2.5 rounded-xs"
                style={{ background: pickColour(series, at) }}
              />
              {name} <span className="tabular-nums">{number(count)}</span>
            </li>
          ),
      )}
    </ul>
  );
}

export function SmallDistribution({ series, bars }: { series: AllSeries; bars: ShownBar[] }) {
  const most = Math.max(1, ...bars.map(countBar));
  return (
    <span aria-hidden className="flex h-7 w-full items-end gap-px">
      {bars.map((bar, at) => (
        <span
          key={at}
          className="flex min-h-0.5 max-w-6 flex-1 flex-col-reverse overflow-hidden rounded-t-xs"
          style={{ height: `${(100 * countBar(bar)) / most}%` }}
        >
          <Segments series={series} bar={bar} />
        </span>
      ))}
    </span>
  );
}

interface DistributionProps {
  series: AllSeries;
  bars: ShownBar[];
  onPick: (filter: string) => void;
}

export function Distribution({ series, bars, onPick }: DistributionProps) {
  const most = Math.max(1, ...bars.map(countBar));
  return (
    <ul aria-label="Distribution by label" className="space-y-0.5">
      {bars.map((bar, at) => (
        <li key={at}>
          <button
            type="button"
            disabled={bar.filter === null}
            onClick={() => onPick(bar.filter!)}
            className="w-full rounded-md px-2 py-1 text-left enabled:hover:bg-sunken"
          >
            <span className="flex flex-wrap items-baseline justify-between gap-x-3">
              <span className="min-w-0 font-medium">{bar.name}</span>
              <span className="text-xs text-muted tabular-nums">
                {bar.counts
                  .flatMap((count, one) =>
                    count > 0 ? `${number(count)} ${series[one]!.name}` : [],
                  )
                  .join(' · ')}
              </span>
            </span>
            <span
              className="mt-0.5 flex h-2 min-w-0.5 overflow-hidden rounded-xs"
              style={{ width: `${(100 * countBar(bar)) / most}%` }}
            >
              <Segments series={series} bar={bar} />
            </span>
          </button>
        </li>
      ))}
    </ul>
  );
}
