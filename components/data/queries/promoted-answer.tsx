import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import { SETTLED } from '@/components/data/knowledge/use-version';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Disclosure } from '@/components/ui/disclosure';
import { count, number } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import type { Outputs } from '@/server/api/root';
import { ProofTree } from './proof-tree';

type Query = Outputs['queries']['get'];

function saving({ steps, basicSteps }: Query): string {
  const took = `It took ${count(steps, 'step')}`;
  if (basicSteps === null) return `${took}.`;
  if (basicSteps <= steps)
    return `${took}. For this case the basic rules are as quick, at ${number(basicSteps)}.`;
  return `${took}, against ${number(basicSteps)} by the basic rules: ${count(basicSteps - steps, 'step')} saved.`;
}

/** Says which promoted rules answered a query, and what they saved. */
export function PromotedAnswer({ query }: { query: Query }) {
  const { id: workspace, path } = useWorkspace();
  const solution = useQuery(
    useTRPC().queries.promotedSolution.queryOptions({ workspace, query: query.id }, SETTLED),
  );
  const title = (
    <>
      Answered by promoted{' '}
      {query.rules.map((rule, index) => (
        <span key={rule}>
          {index > 0 && ' and '}
          <Link className="underline underline-offset-2" href={path(`/rules/${rule}`)}>
            rule {rule}
          </Link>
        </span>
      ))}
    </>
  );
  return (
    <Notice tone="good" title={title}>
      <p className="mb-1">{saving(query)}</p>
      <Disclosure summary="Its proof">
        <Loaded query={solution} rows={1}>
          {(found) => found && <ProofTree proof={found.proof} />}
        </Loaded>
      </Disclosure>
    </Notice>
  );
}
