/** What the cells of the decision table hold. */
import clsx from 'clsx';
import { ArrowUpDown, Minus, Pencil, Plus, TriangleAlert } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { CountLink } from '@/components/cases/counts';
import { OutcomeBadge, outcomeName } from '@/components/review/releases/outcome';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { number, percent } from '@/components/ui/format';
import { SentenceText } from '@/components/ui/sentence';
import type { ShownRow } from './compare-rows';
import type { RowFigures, TableCell } from './types';

const STATUSES = {
  added: { icon: Plus, label: 'Added', text: 'text-good' },
  changed: { icon: Pencil, label: 'Changed', text: 'text-warn' },
  removed: { icon: Minus, label: 'Retired', text: 'text-bad' },
};
const COUNT = 'inline-flex min-h-6 min-w-6 items-center';

export function Earlier({ children }: { children: ReactNode }) {
  return (
    <span className="block text-xs text-muted">
      <span className="sr-only">, was </span>
      <del>{children}</del>
    </span>
  );
}

function Mark({ icon: Icon, label, text }: (typeof STATUSES)['added']) {
  return (
    <span className={clsx('inline-flex items-center gap-1 font-semibold', text)}>
      <Icon aria-hidden className="size-3 shrink-0" />
      {label}{' '}
    </span>
  );
}

interface NameCellProps {
  shown: ShownRow;
  neverFires: boolean;
  isEditing: boolean;
  children?: ReactNode;
}

export function NameCell({ shown, neverFires, isEditing, children }: NameCellProps) {
  const { path } = useWorkspace();
  const { row, was, status, movedFrom, replaces } = shown;
  const title = `Rule ${row.id}`;
  return (
    <>
      {row.name && <span className="block font-medium">{row.name} </span>}
      {was?.name && was.name !== row.name && <Earlier>{was.name}</Earlier>}
      <span className="flex flex-wrap items-center gap-x-2 gap-y-0.5 text-xs text-muted empty:hidden">
        {status !== 'kept' && <Mark {...STATUSES[status]} />}
        {movedFrom !== undefined && (
          <Mark icon={ArrowUpDown} label={`Moved from row ${movedFrom + 1}`} text="text-warn" />
        )}
        {row.id !== null &&
          (isEditing ? (
            <span>{title} </span>
          ) : (
            <Link className={clsx('link', COUNT)} prefetch={false} href={path(`/rules/${row.id}`)}>
              {title}
            </Link>
          ))}
        {replaces !== undefined && <span>was rule {replaces} </span>}
        {neverFires && (
          <Badge tone="warn">
            <TriangleAlert aria-hidden className="size-3" /> Never fires
          </Badge>
        )}
        {children}
      </span>
      {row.rationale && (
        <span className="block text-xs whitespace-pre-line text-muted">{row.rationale}</span>
      )}
      {was?.rationale && was.rationale !== row.rationale && <Earlier>{was.rationale}</Earlier>}
    </>
  );
}

/** The short words need their heading. A screen reader, or a phone that shows no headings, gets the sentence. */
export function ConditionCell({ cell, stacks }: { cell: TableCell | undefined; stacks: boolean }) {
  if (!cell)
    return (
      <span className="text-muted">
        <span aria-hidden>–</span>
        <span className="sr-only">Any </span>
      </span>
    );
  return (
    <>
      <span className={stacks ? 'sm:sr-only' : 'sr-only'}>{cell.sentence} </span>
      <span aria-hidden className={clsx(stacks && 'max-sm:hidden')}>
        <SentenceText sentence={cell.words} />
      </span>
    </>
  );
}

export function OutcomeCell({ shown: { row, was } }: { shown: ShownRow }) {
  return (
    <>
      {row.outcome === null ? (
        <span className="text-muted">Depends on the case</span>
      ) : (
        <span className="*:max-w-full *:rounded-xl *:wrap-anywhere *:whitespace-normal">
          <OutcomeBadge outcome={row.outcome} />
        </span>
      )}
      {was?.outcome && was.outcome !== row.outcome && <Earlier>{outcomeName(was.outcome)}</Earlier>}
    </>
  );
}

/** The filters of the case table that find a row's cases, and those of them that it gets right or wrong. */
export type RowFilters = Partial<Record<'cases' | 'right' | 'wrong', string[]>>;

interface FiguresProps {
  figures: RowFigures;
  filters: RowFilters;
}

export function CasesCell({ figures: { cases }, filters }: FiguresProps) {
  return (
    <CountLink where={cases > 0 ? filters.cases : undefined} className={COUNT}>
      {number(cases)}
      <span className="whitespace-pre sm:sr-only"> {cases === 1 ? 'case' : 'cases'} </span>
    </CountLink>
  );
}

export function PrecisionCell({ figures: { right, wrong }, filters }: FiguresProps) {
  if (right + wrong === 0) return <span className="text-muted">–</span>;
  return (
    <>
      <span className="font-semibold">{percent(right / (right + wrong))} </span>
      <span className="text-xs text-muted sm:block">
        <CountLink where={right > 0 ? filters.right : undefined} className={COUNT}>
          {number(right)} right
        </CountLink>
        {' · '}
        <CountLink
          where={wrong > 0 ? filters.wrong : undefined}
          className={clsx(COUNT, wrong > 0 && 'font-medium text-bad')}
        >
          {number(wrong)} wrong
        </CountLink>
      </span>
    </>
  );
}
