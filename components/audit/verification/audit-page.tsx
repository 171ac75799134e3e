'use client';
import { useQuery } from '@tanstack/react-query';
import { Download, ShieldCheck } from 'lucide-react';
import { useState } from 'react';
import { useTRPC, useTRPCClient } from '@/components/shell/trpc';
import { useRequest } from '@/components/shell/use-request';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, DownloadLink } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Code } from '@/components/ui/code';
import { Choice, Form, Textarea } from '@/components/ui/field';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNote, Notice } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import { CheckpointCard } from './checkpoint';

export function AuditPage() {
  const { id, scope, path, can } = useWorkspace();
  const checkpoint = useQuery(useTRPC().audit.checkpoint.queryOptions(scope));
  return (
    <Page
      back={{ href: path('/history'), label: 'History' }}
      title="Audit"
      lead="Each event holds the hash of the one before it. That makes the log tamper-evident against a saved checkpoint."
    >
      <Loaded query={checkpoint} rows={1}>
        {(loaded) => <CheckpointCard checkpoint={loaded} />}
      </Loaded>
      {can('audit') ? (
        <>
          <Verify />
          <Section
            title="The audit file"
            lead="The whole log and every file that it names. It is also a backup of the workspace."
          >
            <Card className="space-y-3">
              <DownloadLink icon={Download} href={`/api/workspaces/${id}/audit`}>
                Download the audit file
              </DownloadLink>
              <p className="text-muted">
                To check it without trusting this server, run this on a machine of your own:
              </p>
              <Code>precedent verify audit.jsonl --checkpoint checkpoint.json</Code>
            </Card>
          </Section>
        </>
      ) : (
        <Notice tone="neutral">
          The log holds everyone’s answers, so only owners, reviewers and auditors can verify or
          export it.
        </Notice>
      )}
    </Page>
  );
}

function Verify() {
  const client = useTRPCClient();
  const { id: workspace } = useWorkspace();
  const [checkpoints, setCheckpoints] = useState('');
  const [relearn, setRelearn] = useState(true);
  const check = useRequest({
    mutationFn: () => client.audit.verify.query({ workspace, checkpoints, relearn }),
  });
  const [verdict, ...details] = check.data?.report ?? [];
  return (
    <Section
      title="Verify the log"
      lead="Checks every hash, replays the releases, and checks that each had its approvals."
    >
      <Card>
        <Form onSubmit={() => check.mutate()}>
          <Textarea
            code
            rows={2}
            label="Saved checkpoints"
            hint="Paste any that you kept, one to a line."
            value={checkpoints}
            onChange={(event) => setCheckpoints(event.target.value)}
          />
          <Choice
            label="Run each learner again, and compare its rules"
            checked={relearn}
            onChange={(event) => setRelearn(event.target.checked)}
          />
          <Button type="submit" tone="primary" icon={ShieldCheck} busy={check.isPending}>
            Verify
          </Button>
          <ErrorNote error={check.error} />
          {check.data && (
            <Notice tone={check.data.verified ? 'good' : 'bad'} title={verdict}>
              {details.map((line) => (
                <p key={line}>{line}</p>
              ))}
            </Notice>
          )}
        </Form>
      </Card>
    </Section>
  );
}
