/** Counts that open the case table on the cases behind them. */
import { createContext, type ReactNode, use } from 'react';
import type { WrapCount } from '@/components/ui/confusion-matrix';
import { FAULT, GAVE_UP, NO_RULE, REFER } from '@/server/runtime/outcome';
import { type CaseQuery, COLUMN, makeFilter } from '@/server/workspace/cases/address';
import { CasesLink } from './links';

/** Servers refuse much longer addresses, so the counts of a larger draft are not links. */
const LONGEST_DRAFT = 8000;

/** A page says here which concept, and whose rules, the counts inside it are about. */
export const CountedCases = createContext<CaseQuery | undefined>(undefined);

interface CountLinkProps {
  /** The filters that find the counted cases. Without them the count is plain text. */
  where: string[] | undefined;
  className?: string;
  children: ReactNode;
}

export function CountLink({ where, ...rest }: CountLinkProps) {
  const counted = use(CountedCases);
  const draft = encodeURIComponent(counted?.draft ?? '');
  const query =
    counted && where && draft.length <= LONGEST_DRAFT ? { ...counted, where } : undefined;
  // A draft is not saved anywhere, so its page must stay open.
  return <CasesLink query={query} target={draft ? '_blank' : undefined} {...rest} />;
}

/** Links the cells of a confusion matrix that was counted from these columns of the table. */
export function linkMatrixCells(
  columns: keyof typeof MATRIX_COLUMNS,
  ...more: string[]
): WrapCount {
  const [labels, outcomes] = MATRIX_COLUMNS[columns];
  return function wrap({ label, outcome }, count) {
    const names =
      outcome === 'referred'
        ? [REFER]
        : outcome === 'undecided'
          ? [NO_RULE, GAVE_UP, FAULT]
          : [outcome.name];
    const where = [
      makeFilter(labels, 'is', label),
      makeFilter(outcomes, names.length > 1 ? 'one-of' : 'is', ...names),
      ...more,
    ];
    return <CountLink where={where}>{count}</CountLink>;
  };
}

const MATRIX_COLUMNS = {
  current: [COLUMN.label, COLUMN.outcome],
  training: [COLUMN.labelThen, COLUMN.outcomeThen],
  heldOut: [COLUMN.labelThen, COLUMN.heldOutOutcome],
} as const;
