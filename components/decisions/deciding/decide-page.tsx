'use client';
import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { Gavel } from 'lucide-react';
import { useSearchParams } from 'next/navigation';
import { useTRPC } from '@/components/shell/trpc';
import { addConcept } from '@/components/shell/use-outline';
import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';
import { Card, LinkRow, Rows, Section } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { Select } from '@/components/ui/field';
import { capitalised, conceptName, count } from '@/components/ui/format';
import { BY_CURSOR, Loaded, ShowMore } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { Segments } from '@/components/ui/tabs';
import { Time } from '@/components/ui/time';
import { changeAddress, useAddressChoice } from '@/components/ui/use-address';
import { Batch } from './batch';
import { CaseForm } from './case-form';
import { DecideTabs } from './decide-tabs';
import { DecisionList } from './decision-list';

export function DecidePage() {
  const trpc = useTRPC();
  const { scope, path, can } = useWorkspace();
  const base = useQuery(trpc.rules.base.queryOptions(scope));
  const concept = useSearchParams().get('concept') ?? undefined;
  const past = useInfiniteQuery(
    trpc.decisions.list.infiniteQueryOptions({ ...scope, concept, limit: 20 }, BY_CURSOR),
  );
  const decisions = past.data?.pages.flatMap((page) => page.items) ?? [];
  return (
    <Page
      title="Decide"
      lead="Apply the rules to a case. Each decision is logged with its release, the rule that fired and the reason."
    >
      <DecideTabs />
      <Loaded query={base}>
        {({ concepts }) =>
          !concepts.some((one) => one.concept === (concept ?? one.concept)) ? (
            <Empty
              icon={Gavel}
              title={`No rules are in force${concept ? ` for “${conceptName(concept)}”` : ''}`}
              action={
                <ButtonLink href={path(addConcept('/overview', concept))}>
                  See the next step
                </ButtonLink>
              }
            >
              Once a rule has been promoted, cases can be decided here and through the API.
            </Empty>
          ) : (
            can('contribute') && <Deciding concepts={concepts.map(({ concept }) => concept)} />
          )
        }
      </Loaded>
      <DecidedFiles only={concept} />
      {(decisions.length > 0 || !can('contribute')) && (
        <Section
          title="Past decisions"
          lead={
            can('contribute') &&
            'A decision is hidden from you while it could sway your answer to its case.'
          }
        >
          <Loaded query={past}>
            {() =>
              decisions.length > 0 ? (
                <DecisionList decisions={decisions} />
              ) : (
                <Empty title="Nothing has been decided yet" />
              )
            }
          </Loaded>
          <ShowMore query={past} />
        </Section>
      )}
    </Page>
  );
}

function DecidedFiles({ only }: { only?: string }) {
  const { scope, path } = useWorkspace();
  const { data = [] } = useQuery(useTRPC().decisions.files.queryOptions(scope));
  const files = data.filter(({ concept }) => concept === (only ?? concept));
  if (files.length === 0) return null;
  return (
    <Section title="Latest files">
      <Rows>
        {files.map(({ id, name, rows, concept, time }) => (
          <LinkRow key={id} href={path(`/decide/files/${id}`)}>
            <span className="min-w-0 flex-1">
              <span className="block">{name}</span>
              <span className="text-xs text-muted">
                {count(rows, 'case')} of “{conceptName(concept)}” · <Time value={time} />
              </span>
            </span>
          </LinkRow>
        ))}
      </Rows>
    </Section>
  );
}

function Deciding({ concepts }: { concepts: readonly string[] }) {
  const { scope } = useWorkspace();
  const chosen = useSearchParams().get('concept');
  const [input, setInput] = useAddressChoice('input', ['case', 'file']);
  const concept = concepts.find((one) => one === chosen) ?? concepts[0] ?? '';
  const form = useQuery(useTRPC().decisions.form.queryOptions({ ...scope, concept }));
  return (
    <Card className="flex flex-col gap-4">
      <div className="flex flex-wrap items-end justify-between gap-3">
        <Select
          label="Concept"
          className="w-64"
          value={concept}
          onChange={(event) => changeAddress({ concept: event.target.value })}
        >
          {concepts.map((one) => (
            <option key={one} value={one}>
              {capitalised(conceptName(one))}
            </option>
          ))}
        </Select>
        <Segments
          label="How many"
          value={input}
          onChange={setInput}
          options={[
            ['case', 'One case'],
            ['file', 'A batch'],
          ]}
        />
      </div>
      <Loaded query={form}>
        {(loaded) =>
          input === 'file' ? (
            <Batch key={concept} concept={concept} form={loaded} />
          ) : (
            <CaseForm key={concept} concept={concept} form={loaded} />
          )
        }
      </Loaded>
    </Card>
  );
}
