/** A slider for a threshold, over the histogram of the cases that it would divide. */
import { useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { outcomeName } from '@/components/review/releases/outcome';
import { useTRPC } from '@/components/shell/trpc';
import { count, number } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import type { Inputs, Outputs } from '@/server/api/root';
import type { TestKind } from '@/server/formats/policy/test-text';
import { REFER } from '@/server/runtime/outcome';
import type { PickedTest } from './test-picker';

type Histogram = Outputs['decisionTable']['threshold'];
type Bin = Histogram['bins'][number];
type Edge = 'least' | 'most';

/** The end of a bin at which each of a test's values sits, so that no bin is cut in two. */
const EDGES: Partial<Record<TestKind, readonly Edge[]>> = {
  'at-least': ['least'],
  below: ['least'],
  'at-most': ['most'],
  above: ['most'],
  between: ['least', 'most'],
};
const COLOURS = ['bg-accent', 'bg-warn', 'bg-line-strong'];

function isInside({ kind, numbers: [first, second] }: PickedTest, { least, most }: Bin): boolean {
  if (first === undefined) return true;
  if (kind === 'at-least') return most.value >= first;
  if (kind === 'above') return most.value > first;
  if (kind === 'at-most') return least.value <= first;
  if (kind === 'below') return least.value < first;
  return most.value >= first && least.value <= (second ?? Infinity);
}

const countBin = ({ counts }: Bin) => counts.reduce((sum, cases) => sum + cases, 0);

interface ThresholdProps {
  request: Inputs['decisionTable']['threshold'];
  outcome: string | null;
  test: PickedTest;
  onPick: (test: PickedTest) => void;
}

export function Threshold({ request, ...rest }: ThresholdProps) {
  const edges = EDGES[rest.test.kind];
  const query = useQuery(
    useTRPC().decisionTable.threshold.queryOptions(request, {
      enabled: !!edges,
      meta: { live: false },
    }),
  );
  if (!edges) return null;
  return (
    <Loaded query={query} rows={2}>
      {(histogram) =>
        histogram.bins.length > 1 ? (
          <Sliders {...rest} histogram={histogram} edges={edges} />
        ) : (
          <p className="text-xs text-muted">
            Too few different values reach this row to show their spread.
          </p>
        )
      }
    </Loaded>
  );
}

interface SlidersProps extends Omit<ThresholdProps, 'request'> {
  histogram: Histogram;
  edges: readonly Edge[];
}

function Sliders({ histogram: { bins, sampled }, edges, outcome, test, onPick }: SlidersProps) {
  const tallest = Math.max(...bins.map(countBin));
  const places = edges.map((edge, at) => {
    const value = test.numbers[at];
    if (value === undefined) return edge === 'least' ? 0 : bins.length - 1;
    const found = bins.findIndex(({ most }) => most.value >= value);
    return found < 0 ? bins.length - 1 : found;
  });
  function slide(end: number, place: number) {
    const limits = edges.map((edge, at) => {
      const isOvertaken = at < end ? places[at]! > place : places[at]! < place;
      if (at === end || isOvertaken) return bins[place]![edge];
      const [value, text] = [test.numbers[at], test.values[at]];
      return value === undefined || text === undefined ? bins[places[at]!]![edge] : { value, text };
    });
    onPick({
      kind: test.kind,
      values: limits.map(({ text }) => text),
      numbers: limits.map(({ value }) => value),
    });
  }
  const hasOutcome = outcome !== null && outcome !== REFER;
  const series = [
    hasOutcome ? `labelled ${outcomeName(outcome)}` : '',
    hasOutcome ? 'labelled otherwise' : 'labelled',
    'no label, or hidden',
  ];
  const totals = series.map((_, at) => bins.reduce((sum, { counts }) => sum + counts[at]!, 0));
  const reaching = count(
    totals.reduce((sum, cases) => sum + cases),
    'case',
  );
  return (
    <div className="space-y-1 text-xs text-muted">
      <div
        role="img"
        aria-label={`Histogram of ${reaching}`}
        className="flex h-16 items-end gap-px px-1.5"
      >
        {bins.map((bin, at) => (
          <span
            key={at}
            title={`${[...new Set([bin.least.text, bin.most.text])].join(' to ')}: ${count(countBin(bin), 'case')}`}
            className={clsx(
              'flex min-h-0.5 flex-1 flex-col-reverse',
              !isInside(test, bin) && 'opacity-35',
            )}
            // A logarithmic scale keeps small bins in sight beside one that holds most of the cases.
            style={{ height: `${100 * (Math.log1p(countBin(bin)) / Math.log1p(tallest))}%` }}
          >
            {bin.counts.map((cases, one) => (
              <span key={one} className={COLOURS[one]} style={{ flex: `${cases} 0 0` }} />
            ))}
          </span>
        ))}
      </div>
      {edges.map((edge, at) => (
        <input
          key={edge}
          type="range"
          aria-label={edges.length === 1 ? 'Threshold' : at === 0 ? 'From' : 'To'}
          aria-valuetext={test.values[at] ?? 'not set'}
          max={bins.length - 1}
          value={places[at]}
          onChange={({ target }) => slide(at, Number(target.value))}
          className="block min-h-6 w-full accent-accent"
        />
      ))}
      <p className="flex justify-between tabular-nums">
        <span>{bins[0]!.least.text}</span>
        <span>{bins.at(-1)!.most.text}</span>
      </p>
      <ul className="flex flex-wrap gap-x-3">
        {series.map(
          (name, at) =>
            totals[at]! > 0 && (
              <li key={at} className="flex items-center gap-1">
                <span className={clsx('size-2 rounded-xs', COLOURS[at])} /> {name}
              </li>
            ),
        )}
      </ul>
      <p>
        The {reaching} that reach this row and meet its other conditions
        {sampled && `, in a sample of ${number(sampled)}`}.
      </p>
    </div>
  );
}
