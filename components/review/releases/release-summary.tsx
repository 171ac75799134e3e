import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Card, Section } from '@/components/ui/card';
import { Loaded } from '@/components/ui/loaded';

/** What a release changed, why, and for how many cases. */
export function ReleaseSummary({ release }: { release: number }) {
  const { scope, path } = useWorkspace();
  const query = useQuery(useTRPC().releaseSummaries.get.queryOptions({ ...scope, release }));
  return (
    <Section title="Summary">
      <Loaded query={query} rows={2}>
        {({ what, why, cases, proposal }) => (
          <Card>
            <dl className="grid gap-x-6 sm:grid-cols-[auto_1fr] sm:gap-y-2 [&_dd]:min-w-0 max-sm:[&_dd+dt]:mt-2 [&_dt]:font-medium">
              <dt>What changed</dt>
              <dd>{what}</dd>
              <dt>Why</dt>
              <dd className="whitespace-pre-wrap">{why || 'The proposal gave no reason.'}</dd>
              <dt>For how many cases</dt>
              <dd>
                {cases}{' '}
                <Link className="link" href={path(`/review/${proposal}`)}>
                  See its impact
                </Link>
              </dd>
            </dl>
          </Card>
        )}
      </Loaded>
    </Section>
  );
}
