import { useInfiniteQuery } from '@tanstack/react-query';
import { MessageCircleQuestion, PenLine } from 'lucide-react';
import Link from 'next/link';
import { useState } from 'react';
import { DependentsLink } from '@/components/audit/provenance/dependents-link';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { BY_CURSOR, Loaded, ShowMore } from '@/components/ui/loaded';
import { RuleView } from '@/components/ui/sentence';
import type { RuleSentence } from '@/server/model/wording/sentence';
import { PlaceLink } from './place-link';
import { SentenceForm } from './sentence-form';
import { useKnowledgeVersion } from './use-version';

const isFact = ({ conclusion, conditions }: RuleSentence) =>
  conditions.length === 0 && conclusion.every(({ kind }) => kind !== 'variable');

/** A predicate's facts and rules in words, a few at a time. */
export function PredicateDetail({ predicate }: { predicate: string }) {
  const { path, can } = useWorkspace();
  const { scope, options } = useKnowledgeVersion();
  const [rewording, setRewording] = useState(false);
  const query = useInfiniteQuery(
    useTRPC().knowledge.predicate.infiniteQueryOptions(
      { ...scope, predicate, limit: 10 },
      { ...options, ...BY_CURSOR },
    ),
  );
  return (
    <Loaded query={query} rows={2}>
      {({ pages }) => (
        <div className="space-y-3">
          <ul className="space-y-2.5">
            {pages
              .flatMap((page) => page.items)
              .map(({ rule, place, promoted }, index) => (
                <li key={index} className="flex items-start gap-x-3 max-sm:flex-col">
                  <div className="w-full min-w-0 flex-1">
                    <RuleView rule={rule} />
                  </div>
                  <span className="text-xs leading-6 text-muted sm:flex sm:w-64 sm:justify-end sm:gap-x-3">
                    {place && <PlaceLink place={place} />}
                    {!promoted && isFact(rule) && <DependentsLink goal={rule.clause} />}
                    {promoted && (
                      <Link className="link" href={path(`/rules/${promoted}`)}>
                        Rule {promoted}
                      </Link>
                    )}
                  </span>
                </li>
              ))}
          </ul>
          <div className="flex flex-wrap gap-2">
            <ShowMore query={query} />
            {can('curate') && (
              <Button icon={PenLine} onClick={() => setRewording(true)}>
                Reword
              </Button>
            )}
            {can('contribute') && (
              <ButtonLink
                icon={MessageCircleQuestion}
                href={path(`/ask?predicate=${encodeURIComponent(predicate)}`)}
              >
                Ask about it
              </ButtonLink>
            )}
          </div>
          {rewording && pages[0] && (
            <SentenceForm
              {...pages[0]}
              example={pages[0].items[0]?.rule.clause}
              onClose={() => setRewording(false)}
            />
          )}
        </div>
      )}
    </Loaded>
  );
}
