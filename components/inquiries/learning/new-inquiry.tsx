'use client';
import { useQuery } from '@tanstack/react-query';
import { ListChecks } from 'lucide-react';
import { useSearchParams } from 'next/navigation';
import { useTRPC } from '@/components/shell/trpc';
import { addConcept } from '@/components/shell/use-outline';
import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';
import { Empty } from '@/components/ui/empty';
import { Select } from '@/components/ui/field';
import { capitalised, conceptName, count } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import { changeAddress } from '@/components/ui/use-address';
import type { Outputs } from '@/server/api/root';
import { MethodForm } from './method-form';

export function NewInquiry() {
  const { scope, path } = useWorkspace();
  const concept = useSearchParams().get('concept');
  const query = useQuery(useTRPC().learning.concepts.queryOptions(scope));
  return (
    <Page
      title="Learn from labels"
      lead="Find rules that agree with the cases that the team has classified. Nothing changes until they are reviewed."
      back={{ href: path(addConcept('/inquiries', concept)), label: 'Learn' }}
    >
      <Loaded query={query}>{(concepts) => <ConceptChoice concepts={concepts} />}</Loaded>
    </Page>
  );
}

function ConceptChoice({ concepts }: { concepts: Outputs['learning']['concepts'] }) {
  const { path } = useWorkspace();
  const asked = useSearchParams();
  const chosen = asked.get('concept');
  const concept =
    concepts.find(({ id }) => id === chosen) ??
    concepts.find(({ labelled }) => labelled > 0) ??
    concepts[0];
  return (
    <>
      {concept && (
        <Select
          label="Concept"
          className="max-w-md"
          value={concept.id}
          onChange={(event) => changeAddress({ concept: event.target.value })}
        >
          {concepts.map(({ id, labelled }) => (
            <option key={id} value={id}>
              {capitalised(conceptName(id))} ({count(labelled, 'labelled case')})
            </option>
          ))}
        </Select>
      )}
      {concept?.kind === 'shortcut' && concept.labelled > 0 && (
        <Notice tone="warn">
          This concept is a shortcut: its basic rules are taken to be right. Rules learned from
          labels may say more than they do.
        </Notice>
      )}
      {concept?.labelled ? (
        <Methods key={concept.id} concept={concept.id} asked={asked.get('method')} />
      ) : (
        <Empty
          icon={ListChecks}
          title="No labelled cases yet"
          action={
            <ButtonLink tone="primary" href={path(addConcept('/classify', concept?.id))}>
              Classify cases
            </ButtonLink>
          }
        >
          Rules are learned from cases whose answer is settled. Classify some, or import a table
          that has the answers in it.
        </Empty>
      )}
    </>
  );
}

function Methods({ concept, asked }: { concept: string; asked: string | null }) {
  const { scope } = useWorkspace();
  // The advice reads every label, which is too much to do again at each answer of a colleague.
  const query = useQuery(
    useTRPC().learning.methods.queryOptions(
      { ...scope, concept, everyMode: true },
      { meta: { live: false }, gcTime: 0 },
    ),
  );
  return (
    <Loaded query={query} rows={5}>
      {(methods) => <MethodForm concept={concept} methods={methods} asked={asked} />}
    </Loaded>
  );
}
