import { CountLink } from '@/components/cases/counts';
import { count } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';
import type { ShownRow } from './compare-rows';
import type { TableFigures, TableShape } from './types';

interface FindingsProps {
  shape: TableShape;
  rows: readonly ShownRow[];
  figures: TableFigures;
  /** A row that takes no case of a sample may well take others. */
  isSample: boolean;
  /** The filters that find the cases that no row covers. */
  uncovered: string[] | undefined;
}

/** Rows that can never fire, rows that take none of today's cases, and cases that get no outcome. */
export function Findings({ shape, rows, figures, isSample, uncovered }: FindingsProps) {
  const findings = rows.flatMap(({ at }) => {
    const own = figures.rows[at!];
    if (own?.neverFires) return `Row ${at! + 1} can never fire. ${own.neverFires}`;
    return [];
  });
  const idle = rows.flatMap(({ at }) => {
    const own = figures.rows[at!];
    return own?.cases === 0 && own.neverFires === null ? at! + 1 : [];
  });
  const hasCases = [figures.uncovered, ...figures.rows].some((one) => one?.cases);
  if (hasCases && !isSample && idle.length > 0)
    findings.push(
      `${idle.length === 1 ? `Row ${idle[0]} takes` : `Rows ${idle.join(', ')} take`} none of these cases.`,
    );
  const isOpen = shape.ordered && shape.kind === 'definition' && rows.length > 0;
  const left = isOpen ? (figures.uncovered?.cases ?? 0) : 0;
  if (findings.length === 0 && left === 0) return null;
  return (
    <Notice tone="warn">
      <ul aria-label="Findings" className="space-y-1">
        {findings.map((finding) => (
          <li key={finding}>{finding}</li>
        ))}
        {left > 0 && (
          <li>
            No rule covers <CountLink where={uncovered}>{count(left, 'case')}</CountLink>. A last
            row with no conditions would give them an outcome, or send them to a person.
          </li>
        )}
      </ul>
    </Notice>
  );
}
