import { useQuery } from '@tanstack/react-query';
import { CasePageLink, CasesLink } from '@/components/cases/links';
import { outcomeName } from '@/components/review/releases/outcome';
import { RuleDiff } from '@/components/review/releases/rule-diff';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Disclosure } from '@/components/ui/disclosure';
import { count, number } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { Table } from '@/components/ui/table';
import type { Outputs } from '@/server/api/root';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import type { Omission } from '@/server/workspace/audit/what-if/omission';

type Result = Outputs['provenance']['whatIf'];
type Changes = Result['labels'];

const LABELS = {
  added: 'Would have been learned',
  retired: 'Would not have been learned',
  kept: 'Learned all the same',
  moved: 'Learned, in another place',
};

/** The count opens the case table, if the list below it names every one of the cases. */
function ChangedCount({
  concept,
  changes: { changed, items },
}: {
  concept: string;
  changes: Changes;
}) {
  const isWhole =
    changed > 0 && items.length === changed && items.every(({ instance }) => instance);
  const where = [makeFilter(COLUMN.case, 'one-of', ...items.map(({ name }) => name))];
  return <CasesLink query={isWhole ? { concept, where } : undefined}>{number(changed)}</CasesLink>;
}

function ChangedCases({
  title,
  concept,
  changes,
}: {
  title: string;
  concept: string;
  changes: Changes;
}) {
  const { changed, items } = changes;
  if (changed === 0) return null;
  const show = (value: string | null) => (value === null ? 'no label' : outcomeName(value));
  return (
    <Disclosure summary={title}>
      {items.length > 0 && (
        <Table label={title}>
          <thead>
            <tr>
              <th scope="col">Case</th>
              <th scope="col">As it was</th>
              <th scope="col">As it would have been</th>
            </tr>
          </thead>
          <tbody>
            {items.map(({ instance, name, before, after }, at) => (
              <tr key={at}>
                <th scope="row">
                  {instance ? (
                    <CasePageLink concept={concept} instance={instance}>
                      {name}
                    </CasePageLink>
                  ) : (
                    name
                  )}
                </th>
                <td>{show(before)}</td>
                <td>{show(after)}</td>
              </tr>
            ))}
          </tbody>
        </Table>
      )}
      {items.length < changed && (
        <p className="text-xs text-muted">
          This lists {number(items.length)} of the {number(changed)}. It never lists a case that you
          may still be asked about.
        </p>
      )}
    </Disclosure>
  );
}

function Comparison({ result }: { result: Result }) {
  const {
    concept,
    omitted,
    settledOnFewer,
    unreadUploads,
    isRepeatable,
    refusal,
    rows,
    labels,
    cases,
  } = result;
  if (omitted === 0)
    return (
      <Notice tone="neutral">
        The learner was not given that, so leaving it out changes nothing.
      </Notice>
    );
  const isSame = rows.length > 0 && rows.every(({ status }) => status === 'kept');
  const found = isSame
    ? 'the same rules'
    : rows.every(({ status }) => status === 'retired')
      ? 'no rule'
      : 'other rules';
  const less = omitted === 1 ? 'that answer' : `those ${count(omitted, 'answer')}`;
  const captions = new Map(rows.map(({ id, released }) => [id, released && `rule ${released}`]));
  return (
    <>
      {!isRepeatable && (
        <Notice tone="neutral">
          Even with every answer, the learner no longer finds the rules that were proposed, because
          its method has changed or cases have been erased. What follows compares with what it finds
          today.
        </Notice>
      )}
      <Notice
        tone={isSame ? 'good' : 'warn'}
        title={`Without ${less}, the learner finds ${found}.`}
      >
        {refusal && <p>{refusal}</p>}
        {cases && cases.tried > 0 && !isSame && (
          <p>
            They would decide <ChangedCount concept={concept} changes={cases} /> of the{' '}
            {count(cases.tried, 'case')} of that time otherwise.
          </p>
        )}
        {labels.tried > 0 && (
          <p>
            The label would have changed for <ChangedCount concept={concept} changes={labels} /> of
            the {count(labels.tried, 'case')} concerned.
          </p>
        )}
        {settledOnFewer > 0 && (
          <p>
            {count(settledOnFewer, 'case was', 'cases were')} settled on the answers that remain,
            which are fewer than this concept asks for.
          </p>
        )}
        {result.erased > 0 && (
          <p>
            {count(result.erased, 'case has', 'cases have')} been erased since, and the learner no
            longer has them.
          </p>
        )}
        {unreadUploads.length > 0 && (
          <p>
            The files of {count(unreadUploads.length, 'later import')} can no longer be read. A
            label in them that only repeated one of these answers is not counted.
          </p>
        )}
      </Notice>
      {!isSame && (
        <RuleDiff rows={rows} labels={LABELS} caption={({ id }) => captions.get(id) || ''} />
      )}
      <ChangedCases title="The labels that would have changed" concept={concept} changes={labels} />
      {cases && (
        <ChangedCases
          title="The cases that would be decided otherwise"
          concept={concept}
          changes={cases}
        />
      )}
      <p className="text-xs text-muted">
        All else is kept as it happened: which cases were asked, and what everyone else answered and
        decided.
      </p>
    </>
  );
}

export function WhatIfResult({
  without,
  ...run
}: {
  rule: number;
  proposal: number;
  without: Omission;
}) {
  const { scope } = useWorkspace();
  const query = useQuery(
    useTRPC().provenance.whatIf.queryOptions(
      { ...scope, ...run, ...without },
      { meta: { live: false }, staleTime: Infinity, gcTime: 0 },
    ),
  );
  return <Loaded query={query}>{(result) => <Comparison result={result} />}</Loaded>;
}
