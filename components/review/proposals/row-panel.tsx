import { useMutation } from '@tanstack/react-query';
import { X } from 'lucide-react';
import type { DraftRow, TableRow } from '@/components/review/decision-table/types';
import {
  addKey,
  type DraftRows,
  replaceRule,
} from '@/components/review/decision-table/use-draft-rows';
import { useTRPCClient } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { ErrorNote } from '@/components/ui/notice';
import type { RuleEdit } from '@/server/workspace/review/proposals/events';
import { Repair } from './repair';

interface RowPanelProps {
  concept: string;
  draft: DraftRows;
  before: readonly TableRow[];
  row: DraftRow;
  change: RuleEdit;
  onClose: () => void;
}

const takeFocus = (card: HTMLElement | null) => card?.focus();

/** One row of a draft in detail: what each condition is worth, and the cases that it gets wrong. */
export function RowPanel({ concept, draft, before, row, change, onClose }: RowPanelProps) {
  const client = useTRPCClient();
  const { scope } = useWorkspace();
  const replace = useMutation({
    async mutationFn(rules: string[]) {
      const { rows } = await client.decisionTable.rows.query({ ...scope, concept, rules });
      if (!row.saysNo) return rows;
      const deny = async (one: TableRow) => ({
        ...one,
        ...(await client.decisionTable.withOutcome.query({
          ...scope,
          concept,
          clause: one.clause,
          outcome: 'no',
        })),
      });
      return Promise.all(rows.map(deny));
    },
    onSuccess: ([first, ...more]) =>
      draft.changeRow(row.key, (now) =>
        first ? [replaceRule(before, now, first), ...more.map(addKey)] : [],
      ),
  });
  return (
    <Section
      title={`Row ${draft.rows.indexOf(row) + 1} in detail`}
      actions={
        <Button tone="ghost" size="small" icon={X} onClick={onClose}>
          Close
        </Button>
      }
    >
      <Card ref={takeFocus} tabIndex={-1} className="space-y-3 border-accent outline-none">
        <ErrorNote error={replace.error} />
        <Repair
          focus={{ concept, change, rule: row.clause }}
          conclusion={row.rule.conclusion}
          hasCells={row.cells !== null}
          onChange={(...rules) => replace.mutate(rules)}
        />
      </Card>
    </Section>
  );
}
