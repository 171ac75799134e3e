'use client';
import { useQuery } from '@tanstack/react-query';
import { Popover } from 'radix-ui';
import { listPlainRows } from '@/components/review/decision-table/compare-rows';
import { DecisionTable } from '@/components/review/decision-table/table';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { number } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { RuleView } from '@/components/ui/sentence';
import type { RuleSentence } from '@/server/model/wording/sentence';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import { KeepColumn } from './keep-column';
import type { LearnedResult } from './types';

/** The run stored the cases of each rule, so a count opens the same ones after their labels change. */
function findLearnedCases(at: number) {
  const cases = [makeFilter(COLUMN.covered, 'includes', at + 1)];
  return {
    cases,
    right: [makeFilter(COLUMN.right, 'includes', at + 1)],
    wrong: [makeFilter(COLUMN.wrong, 'includes', at + 1)],
  };
}

/** Learned rules have rows but no numbers. A rule gets its permanent number when it is released. */
export function LearnedRules({ concept, result }: { concept: string; result: LearnedResult }) {
  const { rules, classes } = result;
  const { scope } = useWorkspace();
  const clauses = rules.map(({ rule }) => rule.clause);
  const query = useQuery(
    useTRPC().decisionTable.rows.queryOptions({ ...scope, concept, rules: clauses }),
  );
  // Where everything came from the cases, saying so on each line tells nothing.
  const hasTheory = rules.some(({ origins }) => origins.some(Boolean));
  const figures = rules.map(({ covered, wrong, refers }) =>
    refers
      ? { cases: covered, right: 0, wrong: 0 }
      : { cases: covered, right: covered - wrong, wrong },
  );
  return (
    <Loaded query={query}>
      {(table) => (
        <DecisionTable
          label="Learned rules"
          shape={table}
          rows={listPlainRows(table.rows)}
          figures={{ rows: figures }}
          findCases={findLearnedCases}
          expected={rules.map(({ heldOutPrecision }) => heldOutPrecision)}
          renderMarks={({ at }) => {
            const { refers, alone } = rules[at!]!;
            return (
              !classes &&
              !refers &&
              rules.length > 1 && <span>{number(alone)} by this rule alone</span>
            );
          }}
          renderAside={({ at }, condition) => (
            <>
              {hasTheory && <Origin source={rules[at!]!.origins[condition] ?? null} />}
              {rules[at!]!.formulas[condition]?.map((one) => (
                <KeepColumn key={one.formula} formula={one} />
              ))}
            </>
          )}
        />
      )}
    </Loaded>
  );
}

function Origin({ source }: { source: RuleSentence | null }) {
  if (!source) return <Badge tone="accent">from the cases</Badge>;
  return (
    <Popover.Root>
      <Popover.Trigger className="min-h-6 rounded text-xs text-muted underline decoration-dotted underline-offset-2 hover:text-ink">
        from a basic rule
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          aria-label="The basic rule"
          sideOffset={4}
          collisionPadding={12}
          className="z-30 w-md max-w-[calc(100vw-1.5rem)] rounded-lg border bg-surface p-4 shadow-float"
        >
          <RuleView rule={source} />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
