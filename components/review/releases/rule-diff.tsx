import clsx from 'clsx';
import { ArrowUpDown, Minus, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '@/components/ui/button';
import { Row, Rows } from '@/components/ui/card';
import { count } from '@/components/ui/format';
import { RuleView } from '@/components/ui/sentence';
import type { DiffRow } from '@/server/workspace/data/rule-base/diff';
import { inItsPlace } from './otherwise';

const LOOKS = {
  added: { icon: Plus, label: 'Added', bar: 'border-l-good', text: 'text-good' },
  retired: { icon: Minus, label: 'Retired', bar: 'border-l-bad', text: 'text-bad' },
  moved: { icon: ArrowUpDown, label: 'Moved', bar: 'border-l-warn', text: 'text-warn' },
  kept: { icon: undefined, label: 'Unchanged', bar: 'border-l-line', text: 'text-muted' },
};

/** So many unchanged rules are shown without asking. */
const FEW = 2;

interface RuleDiffProps {
  rows: readonly DiffRow[];
  /** Whether the ids are those of real rules. A proposal's new rules have none yet. */
  numbered?: (row: DiffRow) => boolean;
  /** Names each row in place of its number, for rows that are not a proposal's. */
  caption?: (row: DiffRow) => string;
  /** Whether the first rule that fits decides. */
  ordered?: boolean;
  labels?: Partial<Record<DiffRow['status'], string>>;
  footer?: (row: DiffRow) => ReactNode;
}

export function RuleDiff({
  rows,
  numbered = () => true,
  caption,
  ordered = false,
  labels,
  footer,
}: RuleDiffProps) {
  const [showAll, setShowAll] = useState(false);
  const kept = rows.filter(({ status }) => status === 'kept').length;
  const folded = kept > FEW && !showAll;
  const unnumbered = rows.filter((row) => !numbered(row));
  // The checks call new rules by these names too.
  const nameOf = (row: DiffRow) =>
    caption
      ? caption(row) && `· ${caption(row)}`
      : numbered(row)
        ? `· rule ${row.id}`
        : unnumbered.length > 1 && `· new rule ${unnumbered.indexOf(row) + 1}`;
  return (
    <>
      <Rows className="empty:hidden">
        {rows
          .filter(({ status }) => !folded || status !== 'kept')
          .map((row) => {
            const { icon: Icon, label, bar, text } = LOOKS[row.status];
            return (
              <Row key={`${row.status} ${row.id}`} className={clsx('space-y-2 border-l-4', bar)}>
                <p className={clsx('flex items-center gap-1 text-xs font-semibold', text)}>
                  {Icon && <Icon aria-hidden className="size-3.5" />}
                  {labels?.[row.status] ?? label}
                  <span className="font-normal text-muted">{nameOf(row)}</span>
                </p>
                <RuleView rule={inItsPlace(row.rule, ordered)} />
                {footer?.(row)}
              </Row>
            );
          })}
      </Rows>
      {folded && (
        <Button tone="ghost" size="small" onClick={() => setShowAll(true)}>
          Show {count(kept, 'unchanged rule')}
        </Button>
      )}
    </>
  );
}
