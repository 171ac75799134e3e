import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useId, useState } from 'react';
import { CountedCases } from '@/components/cases/counts';
import { buildChange } from '@/components/review/decision-table/build-change';
import { TableEditor } from '@/components/review/decision-table/editor';
import { appendRows } from '@/components/review/decision-table/place-rows';
import type { TableRow } from '@/components/review/decision-table/types';
import {
  addKey,
  replaceRule,
  useDraftRows,
} from '@/components/review/decision-table/use-draft-rows';
import { useFiguresInForce } from '@/components/review/decision-table/use-figures-in-force';
import type { TriedRule } from '@/components/review/decision-table/use-table-editing';
import { getHttpStatus, useTRPC, useTRPCClient } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Card, Section } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { Empty } from '@/components/ui/empty';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNote, Notice } from '@/components/ui/notice';
import type { Outputs } from '@/server/api/root';
import type { RuleChange } from '@/server/workspace/review/proposals/events';
import { Checks } from './checks';
import { ClauseForm } from './clause-form';
import { Columns } from './columns';
import { Impact } from './impact';
import { RowPanel } from './row-panel';
import { useFigures } from './use-figures';

interface DraftProps {
  concept: string;
  /** The change so far. It is read when the editor opens, and again if the rules in force change. */
  change: RuleChange | undefined;
  onChange: (change: RuleChange) => void;
  /** What to open with: the dialog for a policy, or the panel of a rule in force. */
  opens?: 'policy' | number;
  /** The form that saves it. */
  children: (change: RuleChange) => ReactNode;
}

/** A change that is being written or repaired in the decision table. Its impact follows every edit. */
export function Draft(props: DraftProps) {
  const { scope } = useWorkspace();
  const base = useQuery(useTRPC().rules.base.queryOptions(scope));
  return (
    <Loaded query={base}>
      {({ concepts }) => {
        const { changedIn, rules = [] } =
          concepts.find((one) => one.concept === props.concept) ?? {};
        const locked = rules.flatMap(({ id, locked }) => (locked ? id : []));
        return <OpeningDraft key={changedIn} {...props} locked={locked} />;
      }}
    </Loaded>
  );
}

function OpeningDraft(props: DraftProps & { locked: readonly number[] }) {
  const client = useTRPCClient();
  const { scope } = useWorkspace();
  const { concept, change } = props;
  // The rows are read once for each opening. From then on the editor holds them.
  const query = useQuery({
    queryKey: ['draft table', useId()],
    queryFn: () => client.decisionTable.draft.query({ ...scope, concept, change }),
    gcTime: 0,
    staleTime: Infinity,
    meta: { live: false },
  });
  return (
    <Loaded query={query} rows={4}>
      {(tables) => <OpenDraft {...props} tables={tables} />}
    </Loaded>
  );
}

type OpenDraftProps = DraftProps & {
  locked: readonly number[];
  tables: Outputs['decisionTable']['draft'];
};

function OpenDraft({
  concept,
  change: given,
  onChange,
  opens,
  locked,
  tables,
  children,
}: OpenDraftProps) {
  const trpc = useTRPC();
  const client = useTRPCClient();
  const { scope } = useWorkspace();
  const { before } = tables;
  const [helpers] = useState(given?.kind === 'edit' ? given.helpers : undefined);
  const draft = useDraftRows(before, tables.after, (rows) =>
    onChange(buildChange(before, rows, { helpers })),
  );
  const [tried, setTried] = useState<TriedRule>();
  const [opened, open] = useState(() => {
    const asked = draft.rows.find(({ was }) => was !== null && before[was]!.id === opens);
    // A rule without cells can be edited only in its panel.
    return (asked ?? draft.rows.find(({ cells, id }) => !cells && id === null))?.key;
  });

  // Names change no figure, so they are left out of what is measured.
  const measure = (rows: readonly TableRow[]) =>
    buildChange(before, rows, { helpers, withNotes: false });
  const measured = measure(
    draft.rows.map((row) => (row.key === tried?.key ? replaceRule(before, row, tried.rule) : row)),
  );
  const isSame = JSON.stringify(measured.rows) === JSON.stringify(measure(before).rows);
  const inForce = useFiguresInForce(concept, isSame && before.length > 0);
  const { query: impact, rest } = useFigures(
    (sample, request) =>
      trpc.drafts.impact.queryOptions(
        { ...scope, concept, change: measured, sample },
        { enabled: !isSame, placeholderData: keepPreviousData, trpc: request },
      ),
    ({ cases }) => cases.untried,
  );
  const isUnfit = getHttpStatus(impact.error) === 409;
  const counted = isSame
    ? inForce.query.data
    : (impact.data ?? (impact.error ? undefined : inForce.query.data));
  const addWritten = useMutation({
    mutationFn: (rules: string[]) => client.decisionTable.rows.query({ ...scope, concept, rules }),
    onSuccess({ rows }) {
      const added = rows.map(addKey);
      draft.change((all) => appendRows(all, added));
      open(added.find(({ cells }) => !cells)?.key);
    },
  });
  const openedRow = draft.rows.find(({ key, id }) => key === opened && !locked.includes(id ?? 0));

  return (
    <CountedCases value={isSame ? { concept } : { concept, draft: JSON.stringify(measured) }}>
      {tables.isOutdated && (
        <Notice tone="warn" title="The rules in force have changed since this was written">
          Rules that it edited have been retired, so their edits show as new rows. Check the table
          before you go on.
        </Notice>
      )}
      <TableEditor
        {...{ concept, tables, draft, locked }}
        figures={counted?.cases.tried === 0 ? undefined : (counted?.table ?? null)}
        isStale={!isSame && !impact.error && (!impact.data || impact.isPlaceholderData)}
        sampled={counted?.sampled}
        startsWithPolicy={opens === 'policy'}
        onTry={setTried}
        onOpenRow={open}
      />
      <Columns
        top={
          <>
            {openedRow && (
              <RowPanel
                key={opened}
                {...{ concept, draft, before }}
                row={openedRow}
                change={measure(draft.rows)}
                onClose={() => open(undefined)}
              />
            )}
            <Disclosure
              summary="Write a rule in Prolog"
              open={tables.columns.length === 0 && tables.after.length === 0}
            >
              <ClauseForm
                key={addWritten.submittedAt}
                concept={concept}
                onRead={addWritten.mutate}
              />
              <ErrorNote error={addWritten.error} />
            </Disclosure>
            {isSame || isUnfit ? (
              <Empty title="No impact to show yet">
                {isSame
                  ? 'The rules decide as they do now. Change a row to see what that would do.'
                  : impact.error?.message}
              </Empty>
            ) : (
              <div
                aria-busy={impact.isPlaceholderData}
                className="transition-opacity aria-busy:opacity-60"
              >
                <Loaded query={impact}>
                  {(assessment) => <Impact concept={concept} assessment={assessment} rest={rest} />}
                </Loaded>
              </div>
            )}
          </>
        }
        side={
          <>
            <Section title="Your draft">
              <Card>{children(buildChange(before, draft.rows, { helpers }))}</Card>
            </Section>
            {!isSame && impact.data?.cases.untried === 0 && <Checks checks={impact.data.checks} />}
          </>
        }
      />
    </CountedCases>
  );
}
