'use client';
import { keepPreviousData, useInfiniteQuery } from '@tanstack/react-query';
import { Scale } from 'lucide-react';
import { useSearchParams } from 'next/navigation';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Empty } from '@/components/ui/empty';
import { Choice } from '@/components/ui/field';
import { BY_CURSOR, Loaded, ShowMore } from '@/components/ui/loaded';
import { Segments } from '@/components/ui/tabs';
import { changeAddress, useAddressSearch } from '@/components/ui/use-address';
import { FindCase } from './find-case';
import { ClassifyFrame, type ClassifyContext } from './frame';
import { GuidelinesPanel } from '../guidelines/panel';
import { ReviewedCase } from './reviewed-case';

const LISTS = [
  ['waiting', 'Waiting'],
  ['contested', 'Most disputed'],
  ['decided', 'Decided'],
  ['gold', 'Gold'],
  ['all', 'All cases'],
] as const;
type List = (typeof LISTS)[number][0];

const WHEN_EMPTY: Record<List, [title: string, text: string]> = {
  waiting: [
    'Nothing waits for a decision',
    'A case comes here when its answers do not settle it, or when its row changes after it was classified.',
  ],
  contested: [
    'Nobody has disagreed',
    'Cases with different answers are listed here, the sharpest disagreement first.',
  ],
  decided: [
    'Nothing has been adjudicated',
    'Decisions are listed here, and can be changed or taken back.',
  ],
  gold: [
    'There are no gold cases',
    'Decide any case and tick “Gold case”. Every annotator is then asked it, unmarked, to measure their accuracy.',
  ],
  all: ['There are no cases', 'Import a spreadsheet, or add cases under Set-up.'],
};

export function DisputesPage() {
  return <ClassifyFrame>{(subject) => <Disputes subject={subject} />}</ClassifyFrame>;
}

function Disputes({ subject }: { subject: ClassifyContext }) {
  const { scope: workspace } = useWorkspace();
  const { scope, concept } = subject;
  const params = useSearchParams();
  const list = LISTS.find(([name]) => name === params.get('list'))?.[0] ?? 'waiting';
  const { typed, setTyped, search } = useAddressSearch('search');
  const [hideNames, setHideNames] = useState(false);
  const opened = params.get('case');
  const query = useInfiniteQuery(
    useTRPC().labels.cases.infiniteQueryOptions(
      { ...workspace, ...scope, list, search, limit: 20 },
      { ...BY_CURSOR, placeholderData: keepPreviousData },
    ),
  );
  const items = query.data?.pages.flatMap((page) => page.items) ?? [];
  const open =
    items.find(({ id }) => id === opened) ?? (list === 'waiting' || search ? items[0] : undefined);
  const [title, text] = search
    ? ['No case matches', 'Try fewer words, or the id of a case.']
    : WHEN_EMPTY[list];
  return (
    <div className="grid items-start gap-6 lg:grid-cols-[minmax(0,1fr)_17rem]">
      <div className="min-w-0 space-y-3">
        <div className="flex flex-wrap items-center gap-3">
          <Segments
            label="Cases"
            value={list}
            options={LISTS}
            onChange={(chosen) => changeAddress({ list: chosen })}
          />
          <FindCase value={typed} onChange={setTyped} />
          <Choice
            label="Hide names"
            checked={hideNames || concept.workflow.hideNames}
            disabled={concept.workflow.hideNames}
            onChange={({ target }) => setHideNames(target.checked)}
          />
        </div>
        <Loaded query={query}>
          {() =>
            items.length > 0 ? (
              <ul aria-label="Cases" className="space-y-2">
                {items.map((item) => (
                  <ReviewedCase
                    key={item.id}
                    {...{ subject, item, hideNames }}
                    open={item === open}
                    onOpen={() => changeAddress({ case: item.id })}
                  />
                ))}
              </ul>
            ) : (
              <Empty icon={Scale} title={title}>
                {text}
              </Empty>
            )
          }
        </Loaded>
        <ShowMore query={query} />
      </div>
      <GuidelinesPanel concept={concept} />
    </div>
  );
}
