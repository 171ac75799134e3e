import { ArrowDown, ArrowUp, Copy, Lock, LockOpen, Plus } from 'lucide-react';
import { ScanSearch, Trash2, Undo2 } from 'lucide-react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { RowMenu } from './row-menu';
import type { DraftRow, TableRow } from './types';

interface RowActionsProps {
  row: DraftRow;
  at: number;
  isLast: boolean;
  isLocked: boolean;
  onOpen: () => void;
  /** Without a row to copy, the new one is blank. */
  onInsert: (at: number, copied?: TableRow) => void;
  onMove: (to: number) => void;
  onRemove: () => void;
}

export function RowActions({
  row,
  at,
  isLast,
  isLocked,
  onOpen,
  onInsert,
  onMove,
  onRemove,
}: RowActionsProps) {
  const { can } = useWorkspace();
  const lock = useCommand(useTRPC().rules.lock.mutationOptions());
  const isInForce = row.id !== null && row.was !== null;
  return (
    <RowMenu
      row={at + 1}
      actions={[
        !isLocked && { label: 'Examine and repair', icon: ScanSearch, run: onOpen },
        { label: 'Insert a row above', icon: Plus, run: () => onInsert(at) },
        { label: 'Duplicate', icon: Copy, run: () => onInsert(at + 1, row) },
        at > 0 && { label: 'Move up', icon: ArrowUp, run: () => onMove(at - 1) },
        !isLast && { label: 'Move down', icon: ArrowDown, run: () => onMove(at + 1) },
        isInForce &&
          can('review') && {
            label: `${isLocked ? 'Unlock' : 'Lock'} rule ${row.id}`,
            icon: isLocked ? LockOpen : Lock,
            run: () => lock.mutate({ rule: row.id!, locked: !isLocked }),
          },
        !isLocked && { label: 'Remove', icon: Trash2, run: onRemove },
      ]}
    />
  );
}

export function RestoreButton({ row, onClick }: { row: TableRow; onClick: () => void }) {
  const label = row.id === null ? 'Bring back this row' : `Bring back rule ${row.id}`;
  return (
    <Button
      tone="ghost"
      size="small"
      icon={Undo2}
      aria-label={label}
      title={label}
      className="-my-1"
      onClick={onClick}
    />
  );
}
