import type { ReactNode } from 'react';
import { CountLink } from '@/components/cases/counts';
import { outcomeName } from '@/components/review/releases/outcome';
import { Section } from '@/components/ui/card';
import { count, number, percent } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';
import { Table } from '@/components/ui/table';
import { isUndecided, type Outcome, REFER } from '@/server/runtime/outcome';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import {
  type ColumnFigures,
  countOutcome,
  type GroupFigures,
  SMALLEST_GROUP_SHOWN,
} from '@/server/workspace/review/impact/by-group/figures';
import type { GroupReport } from '@/server/workspace/review/impact/by-group/report';

/** Outcomes and errors for each group of each protected column. It shows nothing if there is none. */
export function ByGroup({ report, children }: { report: GroupReport; children?: ReactNode }) {
  const { columns, gaps, hasBefore } = report;
  if (columns.length === 0) return null;
  return (
    <Section
      title="By group"
      lead="Rules may not use a protected column, but their outcomes can still differ by it."
    >
      {children}
      {gaps.length > 0 && (
        <Notice tone="warn" title="There is a large gap between groups">
          {gaps.map((gap) => (
            <p key={gap}>{gap}</p>
          ))}
        </Notice>
      )}
      {columns.map((column) => (
        <GroupTable key={column.id} column={column} hasBefore={hasBefore} />
      ))}
    </Section>
  );
}

/** The commonest first. "No" is left out beside "yes", since it is only the rest. */
function listOutcomes(groups: readonly GroupFigures[], hasBefore: boolean): Outcome[] {
  const totals = new Map<Outcome, number>();
  for (const { before, after } of groups) {
    for (const { outcome, count } of [...after.outcomes, ...(hasBefore ? before.outcomes : [])])
      totals.set(outcome, (totals.get(outcome) ?? 0) + count);
  }
  if (totals.has('yes') && [...totals.keys()].every((one) => ['yes', 'no', REFER].includes(one)))
    totals.delete('no');
  return [...totals].sort((a, b) => b[1] - a[1]).map(([outcome]) => outcome);
}

function GroupTable({ column, hasBefore }: { column: ColumnFigures; hasBefore: boolean }) {
  const { id, header, groups, leftOut } = column;
  const outcomes = listOutcomes(groups, hasBefore);
  const hasLabels = groups.some(({ before, after }) => before.judged + after.judged > 0);
  return (
    <div className="space-y-1.5">
      {groups.length > 0 && (
        <Table label={`Outcomes by ${header}`} wrapsHeadings>
          <thead>
            <tr>
              <th scope="col">{header}</th>
              <th scope="col">Cases</th>
              {outcomes.map((outcome) => (
                <th key={outcome} scope="col">
                  {outcomeName(outcome)}
                </th>
              ))}
              {hasLabels && <th scope="col">Wrong, of the labelled cases decided</th>}
            </tr>
          </thead>
          <tbody>
            {groups.map(({ name, tests, cases, before, after }) => {
              const where = tests?.map(({ test, values }) => makeFilter(id, test, ...values));
              const narrow = (by: string, value: string) =>
                where && [...where, makeFilter(by, 'is', value)];
              return (
                <tr key={name} className="align-top">
                  <th scope="row">{name}</th>
                  <td>
                    <CountLink where={where}>{number(cases)}</CountLink>
                  </td>
                  {outcomes.map((outcome) => (
                    <RateCell
                      key={outcome}
                      after={[countOutcome(after, outcome), cases]}
                      before={hasBefore ? [countOutcome(before, outcome), cases] : undefined}
                      where={narrow(
                        COLUMN.outcome,
                        isUndecided(outcome) ? outcome : outcomeName(outcome),
                      )}
                    />
                  ))}
                  {hasLabels && (
                    <RateCell
                      after={[after.wrong, after.judged]}
                      before={hasBefore ? [before.wrong, before.judged] : undefined}
                      where={narrow(COLUMN.result, 'wrong')}
                    />
                  )}
                </tr>
              );
            })}
          </tbody>
        </Table>
      )}
      {leftOut > 0 && (
        <p className="text-xs text-muted">
          Not shown for {header}: {count(leftOut, 'case')} in groups of fewer than{' '}
          {SMALLEST_GROUP_SHOWN}.
        </p>
      )}
    </div>
  );
}

type Rate = readonly [part: number, whole: number];

const formatRate = ([part, whole]: Rate) => (whole === 0 ? '–' : percent(part / whole));
const formatCounts = ([part, whole]: Rate) => `${number(part)} of ${number(whole)}`;

function RateCell({ before, after, where }: { before?: Rate; after: Rate; where?: string[] }) {
  const [part, whole] = after;
  return (
    <td className="min-w-32 whitespace-nowrap">
      <span className="font-medium">{formatRate(after)}</span>{' '}
      <CountLink where={part > 0 ? where : undefined} className="text-xs text-muted">
        {formatCounts(after)}
      </CountLink>
      <div aria-hidden className="my-1 h-1.5 rounded-full bg-line">
        <div
          className="h-full rounded-full bg-accent"
          style={{ width: `${(100 * part) / (whole || 1)}%` }}
        />
      </div>
      {before && (
        <span className="block text-xs text-muted">
          Before: {formatRate(before)}, {formatCounts(before)}
        </span>
      )}
    </td>
  );
}
