'use client';
import { useQuery } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { OutcomeBadge } from '@/components/review/releases/outcome';
import { useTRPC } from '@/components/shell/trpc';
import { usePageId } from '@/components/shell/use-id';
import { useWorkspace } from '@/components/shell/workspace';
import { DownloadLink } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { count, number, percent } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import { QualityReportView } from '@/components/ui/quality-report';
import { Table } from '@/components/ui/table';
import { DecisionList } from './decision-list';

export function DecidedFilePage() {
  const file = usePageId();
  const { scope, path } = useWorkspace();
  const { data } = useQuery(useTRPC().decisions.file.queryOptions({ ...scope, file }));
  return (
    <Page back={{ href: path('/decide'), label: 'Decide' }} title={data?.name ?? 'A decided file'}>
      <DecidedFile file={file} />
    </Page>
  );
}

export function DecidedFile({ file }: { file: number }) {
  const { id, scope } = useWorkspace();
  const query = useQuery(useTRPC().decisions.file.queryOptions({ ...scope, file }));
  return (
    <Loaded query={query}>
      {({ rows, hidden, doubted, outcomes, referrals, spotChecks, waiting, quality, shown }) => {
        const sent = [
          referrals > 0 && count(referrals, 'referral'),
          spotChecks > 0 && count(spotChecks, 'spot check'),
        ].filter(Boolean);
        const remarks = [
          doubted > 0 && `${count(doubted, 'case')} may be mistyped. See the top of the list.`,
          sent.length > 0 &&
            `${sent.join(' and ')} went to the queue. Still waiting: ${number(waiting)}.`,
          hidden > 0 &&
            `Left out here and in the download, because you may still be asked about them: ${count(hidden, 'case')}.`,
        ].filter(Boolean);
        return (
          <>
            <Notice
              tone={doubted > 0 ? 'warn' : 'good'}
              title={`${count(rows, 'case')} decided`}
              action={
                <DownloadLink
                  size="small"
                  icon={Download}
                  href={`/api/workspaces/${id}/decisions?file=${file}`}
                >
                  Download as CSV
                </DownloadLink>
              }
            >
              {remarks.join(' ')}
            </Notice>
            <Table label="Totals by outcome">
              <thead>
                <tr>
                  <th scope="col">Outcome</th>
                  <th scope="col">Cases</th>
                  <th scope="col">Share</th>
                </tr>
              </thead>
              <tbody>
                {outcomes.map((one) => (
                  <tr key={one.outcome}>
                    <th scope="row">
                      <OutcomeBadge outcome={one.outcome} />
                    </th>
                    <td>{number(one.count)}</td>
                    <td>{percent(one.count / (rows - hidden))}</td>
                  </tr>
                ))}
              </tbody>
            </Table>
            {quality && (
              <Section
                title="Against the true outcomes"
                lead={`${count(quality.cases, 'case')} came with one.${quality.heldOut ? '' : ' The workspace knows some of them, and the rules may have been learned from those.'}`}
              >
                <QualityReportView report={quality} />
              </Section>
            )}
            <DecisionList decisions={shown} />
            {shown.length < rows - hidden && (
              <p className="text-muted">
                These are the first {shown.length}. The download has the rest.
              </p>
            )}
          </>
        );
      }}
    </Loaded>
  );
}
