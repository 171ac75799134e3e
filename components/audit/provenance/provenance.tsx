import { useQuery } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import dynamic from 'next/dynamic';
import Link from 'next/link';
import { Fragment } from 'react';
import { ProofTree } from '@/components/data/queries/proof-tree';
import { RuleReasons } from '@/components/labelling/labels/rule-reasons';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { DownloadLink } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { Loaded, Loading } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { RuleOrigins } from './origins';
import { RuleTimeline } from './rule-timeline';
import { WhatIf } from './what-if';

const Graph = dynamic(() => import('./graph'), { ssr: false, loading: () => <Loading rows={6} /> });

export function Provenance({ rule }: { rule: number }) {
  const { id, scope, path } = useWorkspace();
  const query = useQuery(useTRPC().provenance.trace.queryOptions({ ...scope, rule }));
  const download = (
    <DownloadLink
      size="small"
      icon={Download}
      href={`/api/workspaces/${id}/rules/${rule}/provenance`}
    >
      PROV-JSON
    </DownloadLink>
  );
  return (
    <Loaded query={query} rows={6}>
      {(trace) => (
        <>
          {trace.successors.length > 0 && (
            <Notice tone="neutral">
              This rule was changed into{' '}
              {trace.successors.map((successor, at) => (
                <Fragment key={successor}>
                  {at > 0 && ' and '}
                  <Link className="link" href={path(`/rules/${successor}`)}>
                    rule {successor}
                  </Link>
                </Fragment>
              ))}
              .
            </Notice>
          )}
          <RuleOrigins origins={trace.origins} />
          <Section title="Where it came from" actions={download}>
            <Graph steps={trace.nodes} />
          </Section>
          {trace.proof && (
            <Section title="The proof that it started from">
              <ProofTree proof={trace.proof} />
            </Section>
          )}
          <RuleReasons rule={rule} />
          <RuleTimeline trace={trace} />
          {trace.canRelearn && <WhatIf rule={rule} trace={trace} />}
        </>
      )}
    </Loaded>
  );
}
