/** Outcomes and errors for each group of a protected column, before and after a change of rules. */
import { type Outcome, REFER } from '@/server/runtime/outcome';
import type { CaseGroup, ProtectedColumn } from '@/server/workspace/decisions/deciding/groups';

/**
 * The figures of a smaller group would say how single cases are labelled and decided, which
 * blindness forbids, and would mean little anyway.
 */
export const SMALLEST_GROUP_SHOWN = 10;

/** Some cases that are alike in all that these figures count. */
export interface GroupedCases {
  /** Their group in each protected column, in the order of the columns. */
  readonly groups: readonly CaseGroup[];
  readonly label: string | null;
  readonly before: Outcome;
  readonly after: Outcome;
  readonly count: number;
}

interface SideFigures {
  /** How many cases get each outcome. An outcome that none gets is left out. */
  readonly outcomes: { readonly outcome: Outcome; count: number }[];
  /** The labelled cases that are not left to a person, and those of them that are decided wrongly. */
  judged: number;
  wrong: number;
}

export interface GroupFigures extends Pick<CaseGroup, 'name' | 'tests'> {
  readonly cases: number;
  readonly before: SideFigures;
  readonly after: SideFigures;
}

export interface ColumnFigures {
  readonly header: string;
  /** The column's id in the case table. */
  readonly id: string;
  readonly groups: readonly GroupFigures[];
  /** How many cases are in groups that are too small to show. */
  readonly leftOut: number;
}

export function countOutcome({ outcomes }: SideFigures, outcome: Outcome): number {
  return outcomes.find((one) => one.outcome === outcome)?.count ?? 0;
}

function countSide(cases: readonly GroupedCases[], side: 'before' | 'after'): SideFigures {
  const figures: SideFigures = { outcomes: [], judged: 0, wrong: 0 };
  for (const { [side]: outcome, label, count } of cases) {
    const known = figures.outcomes.find((one) => one.outcome === outcome);
    if (known) known.count += count;
    else figures.outcomes.push({ outcome, count });
    if (label === null || outcome === REFER) continue;
    figures.judged += count;
    if (outcome !== label) figures.wrong += count;
  }
  figures.outcomes.sort((a, b) => (a.outcome < b.outcome ? -1 : 1));
  return figures;
}

export function countByGroup(
  columns: readonly ProtectedColumn[],
  cases: readonly GroupedCases[],
): ColumnFigures[] {
  return columns.map(({ header, path }, at) => {
    const found = new Map(cases.map(({ groups }) => [groups[at]!.name, groups[at]!]));
    const all = [...found.values()]
      .sort((a, b) => a.order - b.order)
      .map(({ name, tests }) => {
        const own = cases.filter(({ groups }) => groups[at]!.name === name);
        const total = own.reduce((sum, { count }) => sum + count, 0);
        const [before, after] = [countSide(own, 'before'), countSide(own, 'after')];
        return { name, tests, cases: total, before, after };
      });
    const isShown = (group: GroupFigures) => group.cases >= SMALLEST_GROUP_SHOWN;
    return {
      header,
      id: path.join('.'),
      groups: all.filter(isShown),
      leftOut: all.reduce((sum, group) => sum + (isShown(group) ? 0 : group.cases), 0),
    };
  });
}
