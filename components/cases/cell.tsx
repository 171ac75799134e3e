import { EyeOff } from 'lucide-react';
import { outcomeName } from '@/components/review/releases/outcome';
import { Badge, type Tone } from '@/components/ui/badge';
import { isUndecided } from '@/server/runtime/outcome';
import { COLUMN } from '@/server/workspace/cases/address';
import { CasePageLink } from './links';
import type { ShownColumn, ShownRow } from './types';

const VERDICTS: Record<string, Tone> = {
  right: 'good',
  fixed: 'good',
  wrong: 'bad',
  broken: 'bad',
  disputed: 'warn',
};
const WITH_VERDICTS: readonly string[] = [COLUMN.result, COLUMN.change, COLUMN.standing];

const CHARACTER = 8.2;
const [NARROWEST, WIDEST] = [76, 460];

/** In pixels: wide enough for the header and for the first rows, up to a limit. */
export function measureColumn({ id, header }: ShownColumn, rows: readonly ShownRow[]): number {
  const longest = Math.max(0, ...rows.map(({ cells }) => cells?.[id]?.length ?? 0));
  const extra = id === COLUMN.outcome ? 92 : id.startsWith('@') ? 40 : 24;
  const wanted = Math.max(
    Math.min(header.length, 30) * CHARACTER + 32,
    longest * CHARACTER + extra,
  );
  return Math.round(Math.min(Math.max(wanted, NARROWEST), WIDEST));
}

interface CellProps {
  concept: string;
  column: ShownColumn;
  row: ShownRow;
}

export function CellContent({ concept, column: { id, isSecret }, row }: CellProps) {
  const text = row.cells?.[id] ?? null;
  if (id === COLUMN.case) {
    return (
      <CasePageLink
        concept={concept}
        instance={row.id}
        tabIndex={-1}
        className="truncate font-medium"
      >
        {row.name}
      </CasePageLink>
    );
  }
  if (text === null && isSecret && row.hidden)
    return <EyeOff role="img" aria-label="Hidden" className="size-3.5 text-muted" />;
  if (text === null && id === COLUMN.label && row.standing === 'disputed')
    return <Badge tone="warn">disputed</Badge>;
  if (text === null) return null;
  if (id === COLUMN.label) return <Badge tone="accent">{text}</Badge>;
  if (WITH_VERDICTS.includes(id)) return <Badge tone={VERDICTS[text]}>{text}</Badge>;
  if (id === COLUMN.outcome && isUndecided(text))
    return <Badge tone="warn">{outcomeName(text)}</Badge>;
  return (
    <>
      <span className="truncate" title={text}>
        {text}
      </span>
      {id === COLUMN.outcome && row.result === 'wrong' && <Badge tone="bad">wrong</Badge>}
      {id === COLUMN.answers && row.isBulk && <Badge>bulk</Badge>}
    </>
  );
}
