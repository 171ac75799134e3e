'use client';
import { useQuery } from '@tanstack/react-query';
import { ListChecks, MessageCircleQuestion, Plus, Upload } from 'lucide-react';
import { usePathname, useRouter, useSearchParams } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { Empty } from '@/components/ui/empty';
import { Select } from '@/components/ui/field';
import { capitalised, conceptName, number } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { LinkTabs } from '@/components/ui/tabs';
import type { Outputs } from '@/server/api/root';
import { type AnswerChoice, listAnswerChoices, type ShownConcept } from './answers';
import type { QueueScope } from './desk';
import { NewConcept } from './new-concept';

type ShownQueue = Outputs['labels']['queues'][number];

/** What each of the pages under Classify is about. */
export interface ClassifyContext {
  readonly scope: QueueScope;
  readonly queue: ShownQueue;
  readonly queues: readonly ShownQueue[];
  readonly concept: ShownConcept;
  readonly choices: readonly AnswerChoice[];
  /** Changes whenever the queues have been read again. */
  readonly version: number;
}

export function formatScopeQuery({ concept, inquiry }: QueueScope): string {
  return `?concept=${encodeURIComponent(concept)}${inquiry === null ? '' : `&inquiry=${inquiry}`}`;
}

export function queueName({ concept, inquiry }: QueueScope): string {
  return inquiry === null
    ? capitalised(conceptName(concept))
    : `Inquiry ${inquiry}: ${conceptName(concept)}`;
}

/** The queue in the address, or else one that has work. Once chosen, it stays while work is done. */
function useChosenQueue(queues: readonly ShownQueue[] = []): ShownQueue | undefined {
  const params = useSearchParams();
  const [first, setFirst] = useState<string>();
  const [concept, inquiry] = [params.get('concept'), params.get('inquiry')];
  const named = queues.find((queue) =>
    inquiry === null
      ? queue.inquiry === null && queue.concept === concept
      : String(queue.inquiry) === inquiry,
  );
  const chosen =
    named ??
    queues.find((queue) => formatScopeQuery(queue) === first) ??
    queues.find(({ open }) => open > 0) ??
    queues.find(({ cases }) => cases > 0) ??
    queues[0];
  if (chosen && formatScopeQuery(chosen) !== first) setFirst(formatScopeQuery(chosen));
  return chosen;
}

export function ClassifyFrame({ children }: { children: (subject: ClassifyContext) => ReactNode }) {
  const { scope, can, path } = useWorkspace();
  const [router, pathname] = [useRouter(), usePathname()];
  const queues = useQuery(useTRPC().labels.queues.queryOptions(scope));
  const queue = useChosenQueue(queues.data);
  const all = queues.data ?? [];
  const actions = queue && (
    <>
      {all.length > 1 && (
        <Select
          label="Queue"
          hideLabel
          value={formatScopeQuery(queue)}
          onChange={({ target }) =>
            router.push(path(`/${pathname.split('/').slice(3).join('/')}${target.value}`))
          }
        >
          {all.map((one) => (
            <option key={formatScopeQuery(one)} value={formatScopeQuery(one)}>
              {queueName(one)}
              {one.open > 0 && ` (${number(one.open)})`}
            </option>
          ))}
        </Select>
      )}
      {can('curate') && (
        <ButtonLink icon={Upload} href={path('/knowledge/import')} className="max-sm:hidden">
          Import
        </ButtonLink>
      )}
    </>
  );
  return (
    <Page
      wide
      title={queue && all.length === 1 ? `Classify: ${conceptName(queue.concept)}` : 'Classify'}
      actions={actions}
    >
      <Loaded query={queues}>
        {() =>
          queue ? (
            <Tabs
              key={formatScopeQuery(queue)}
              queue={queue}
              queues={all}
              version={queues.dataUpdatedAt}
            >
              {children}
            </Tabs>
          ) : (
            <NothingYet />
          )
        }
      </Loaded>
    </Page>
  );
}

type TabsProps = Pick<ClassifyContext, 'queue' | 'queues' | 'version'> & {
  children: (subject: ClassifyContext) => ReactNode;
};

function Tabs({ children, ...given }: TabsProps) {
  const { scope: workspace, can, path } = useWorkspace();
  const { concept: id, inquiry, toReview, overruled } = given.queue;
  const concept = useQuery(useTRPC().concepts.get.queryOptions({ ...workspace, concept: id }));
  const scope = { concept: id, inquiry };
  const tab = (page: string, label: string) => ({
    href: path(`/classify${page}${formatScopeQuery(scope)}`),
    label,
  });
  const tabs = [
    tab('', 'Queue'),
    tab('/answers', overruled > 0 ? `My answers (${number(overruled)} overruled)` : 'My answers'),
    ...(can('audit')
      ? [
          tab('/disputes', toReview > 0 ? `Adjudicate (${number(toReview)})` : 'Adjudicate'),
          tab('/agreement', 'Agreement'),
          ...(inquiry === null ? [tab('/learner', 'Learner')] : []),
        ]
      : []),
    tab('/classes', 'Classes'),
    ...(can('curate') ? [tab('/settings', 'Set-up')] : []),
  ];
  return (
    <>
      <LinkTabs label="Classifying" tabs={tabs} />
      <Loaded query={concept}>
        {(data) =>
          children({ ...given, scope, concept: data, choices: listAnswerChoices(data, inquiry) })
        }
      </Loaded>
    </>
  );
}

function NothingYet() {
  const { can, path } = useWorkspace();
  const [declaring, setDeclaring] = useState(false);
  const actions = can('curate') && (
    <>
      <ButtonLink tone="primary" icon={Upload} href={path('/knowledge/import')}>
        Import a spreadsheet
      </ButtonLink>
      <ButtonLink icon={MessageCircleQuestion} href={path('/ask')}>
        Ask a query
      </ButtonLink>
      <Button icon={Plus} onClick={() => setDeclaring(true)}>
        New concept
      </Button>
    </>
  );
  return (
    <>
      <Empty icon={ListChecks} title="Nothing to classify yet" action={actions}>
        Cases come from an imported spreadsheet, and questions from a solution that someone accepts
        on the Ask page.
      </Empty>
      {declaring && <NewConcept onClose={() => setDeclaring(false)} />}
    </>
  );
}
