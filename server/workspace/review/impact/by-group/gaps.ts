/** Finds where two groups of a protected column are treated very differently. */
import { formatNumber } from '@/server/counts';
import { estimateShare } from '@/server/learn/evaluate/intervals';
import { formatPercent } from '@/server/learn/evaluate/quality-wording';
import { isUndecided, type Outcome, REFER } from '@/server/runtime/outcome';
import { answerInWords } from '@/server/workspace/labelling/labels/wording';
import { type ColumnFigures, countOutcome, type GroupFigures } from './figures';

/** The four-fifths rule of the US Uniform Guidelines on Employee Selection Procedures (1978). */
const LEAST_RATIO = 0.8;
/** Between two rare outcomes a ratio is easily large, so the rates must also be this far apart. */
const LEAST_DIFFERENCE = 0.05;

/** One rate that groups are compared by, as a count and what it is a share of. */
interface Measure {
  readonly wording: string;
  count(group: GroupFigures): readonly [part: number, whole: number];
}

function listMeasures({ groups }: ColumnFigures): Measure[] {
  const found = groups.flatMap(({ after }) => after.outcomes.map(({ outcome }) => outcome));
  const describe = (outcome: Outcome) =>
    outcome === REFER ? 'go to a person' : `get “${answerInWords(outcome)}”`;
  return [
    ...[...new Set(found)]
      .filter((outcome) => outcome === REFER || !isUndecided(outcome))
      // Of "yes" and "no", which are equally far apart, "yes" reads better.
      .sort((a, b) => (a < b ? 1 : -1))
      .map((outcome): Measure => ({
        wording: describe(outcome),
        count: ({ after, cases }) => [countOutcome(after, outcome), cases],
      })),
    {
      wording: 'are decided wrongly',
      count: ({ after }) => [after.wrong, after.judged],
    },
  ];
}

/** The widest gap by one measure that is large, and that chance does not explain. */
function findWidestGap(column: ColumnFigures, measure: Measure) {
  const rates = column.groups.flatMap((group) => {
    const [part, whole] = measure.count(group);
    return whole > 0 ? { group, part, whole, ...estimateShare(part, whole) } : [];
  });
  return rates
    .flatMap((more) =>
      rates.map((less) => ({ more, less, measure, size: more.value - less.value })),
    )
    .filter(
      ({ more, less, size }) =>
        size >= LEAST_DIFFERENCE && less.value < LEAST_RATIO * more.value && less.high < more.low,
    )
    .sort((a, b) => b.size - a.size)[0];
}

type Gap = NonNullable<ReturnType<typeof findWidestGap>>;

function describeGap({ header }: ColumnFigures, { more, less, measure }: Gap): string {
  const describe = ({ group, part, whole, value }: Gap['more']) =>
    `${formatPercent(value)} of “${group.name}” (${formatNumber(part)} of ${formatNumber(whole)})`;
  return `${header}: ${describe(more)} ${measure.wording}, against ${describe(less)}.`;
}

/** Says the widest large gap in outcomes, and the widest in errors, for each column that has one. */
export function describeGaps(column: ColumnFigures): string[] {
  const gaps = listMeasures(column).map((measure) => findWidestGap(column, measure));
  const inErrors = gaps.pop();
  const inOutcomes = gaps
    .filter((gap) => gap !== undefined)
    .reduce<Gap | undefined>(
      (widest, gap) => (widest && gap.size < widest.size + 1e-9 ? widest : gap),
      undefined,
    );
  return [inOutcomes, inErrors].flatMap((gap) => (gap ? describeGap(column, gap) : []));
}
