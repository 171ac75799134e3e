'use client';
import { Columns3 } from 'lucide-react';
import Link from 'next/link';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import type { KeepableFormula } from '@/server/workspace/data/calculated-columns/keep';

/** Keeps a formula that the learner found as a calculated column, or links to the column that has it. */
export function KeepColumn({ formula: { isKept, ...column } }: { formula: KeepableFormula }) {
  const { can, path } = useWorkspace();
  const keep = useCommand(useTRPC().calculatedColumns.add.mutationOptions());
  if (isKept) {
    return (
      <Link className="link text-xs" href={path(`/knowledge/sources/${column.source}/columns`)}>
        Kept as “{column.name}”
      </Link>
    );
  }
  if (!can('curate')) return null;
  return (
    <Button
      tone="ghost"
      size="small"
      icon={Columns3}
      title={`Adds the column “${column.name}”`}
      busy={keep.isPending}
      onClick={() => keep.mutate(column)}
    >
      Keep as a column
    </Button>
  );
}
