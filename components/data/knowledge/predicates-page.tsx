'use client';
import { useInfiniteQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { ChevronRight, Search } from 'lucide-react';
import { useSearchParams } from 'next/navigation';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { Badge } from '@/components/ui/badge';
import { Rows } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { Input } from '@/components/ui/field';
import { BY_CURSOR, Loaded, ShowMore } from '@/components/ui/loaded';
import { SentenceText } from '@/components/ui/sentence';
import { useAddressSearch } from '@/components/ui/use-address';
import type { Outputs } from '@/server/api/root';
import { describeContents } from '@/server/workspace/data/sources/wording';
import { KnowledgeFrame } from './knowledge-frame';
import { PredicateDetail } from './predicate-detail';
import { useKnowledgeVersion } from './use-version';

type Predicate = Outputs['knowledge']['predicates']['items'][number];

function PredicateRow({ item, initiallyOpen }: { item: Predicate; initiallyOpen: boolean }) {
  const [open, setOpen] = useState(initiallyOpen);
  return (
    <li>
      <button
        type="button"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
        className="flex w-full items-center gap-3 px-4 py-3 text-left -outline-offset-2 hover:bg-sunken/60"
      >
        <ChevronRight
          aria-hidden
          className={clsx('size-4 shrink-0 text-muted transition-transform', open && 'rotate-90')}
        />
        <span className="min-w-0 flex-1">
          <span className="block leading-relaxed">
            <SentenceText sentence={item.sentence} />
          </span>
          <span className="text-xs text-muted">
            <code className="font-mono">{item.predicate}</code> · {describeContents(item)}
          </span>
        </span>
        {item.guessed && <Badge>Guessed wording</Badge>}
      </button>
      {open && (
        <div className="border-t bg-page px-4 py-3 sm:pl-11">
          <PredicateDetail predicate={item.predicate} />
        </div>
      )}
    </li>
  );
}

export function PredicatesPage() {
  const linked = useSearchParams().get('predicate');
  // A link to one predicate is a search for it, so the two share a parameter.
  const { typed, setTyped, search: sought } = useAddressSearch('predicate');
  const search = sought.slice(0, 200);
  const { scope, options } = useKnowledgeVersion();
  const query = useInfiniteQuery(
    useTRPC().knowledge.predicates.infiniteQueryOptions(
      { ...scope, search },
      { ...options, ...BY_CURSOR },
    ),
  );
  return (
    <KnowledgeFrame>
      <Input
        label="Find a predicate"
        hideLabel
        type="search"
        placeholder="Find a predicate"
        className="max-w-xs"
        maxLength={200}
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
      />
      <Loaded query={query}>
        {({ pages }) =>
          pages[0]?.total ? (
            <Rows aria-label="Predicates">
              {pages
                .flatMap((page) => page.items)
                .map((item) => (
                  <PredicateRow
                    key={item.predicate}
                    item={item}
                    initiallyOpen={item.predicate === linked}
                  />
                ))}
            </Rows>
          ) : (
            <Empty icon={Search} title={search ? 'No predicate matches' : 'No predicates yet'}>
              {search
                ? 'Try another word from its name or its sentence.'
                : 'A predicate is one kind of statement, such as “is a parent of”. Add a source, and its predicates are listed here.'}
            </Empty>
          )
        }
      </Loaded>
      <ShowMore query={query} />
    </KnowledgeFrame>
  );
}
