'use client';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Card, Section } from '@/components/ui/card';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import type { Checkpoint } from '@/server/formats/audit-file';
import { CheckpointCard, VerifyElsewhere } from './checkpoint';
import { VerifyForm } from './verify-form';

export function AuditPage() {
  const { scope, path, can } = useWorkspace();
  const latest = useQuery(useTRPC().audit.checkpoint.queryOptions(scope));
  // Once a file has been taken, the page stays with its checkpoint, so that the command still names it.
  const [taken, setTaken] = useState<Checkpoint>();
  return (
    <Page
      back={{ href: path('/history'), label: 'History' }}
      title="Audit"
      lead="Each event holds the hash of the one before it. That makes the log tamper-evident against a saved checkpoint."
    >
      <Loaded query={latest} rows={1}>
        {(loaded) => {
          const shown = { checkpoint: taken ?? loaded, onTake: () => setTaken(taken ?? loaded) };
          return (
            <>
              <CheckpointCard {...shown} />
              {can('audit') ? (
                <>
                  <VerifyForm />
                  <Section
                    title="The audit file"
                    lead="The whole log and every file that it names. It is also a backup of the workspace."
                  >
                    <Card className="space-y-3">
                      <p>
                        To check the log without trusting this server, download both files and run
                        the command in their folder, on a machine of your own.
                      </p>
                      <VerifyElsewhere {...shown} />
                    </Card>
                  </Section>
                </>
              ) : (
                <Notice tone="neutral">
                  The log holds everyone’s answers, so only owners, reviewers and auditors can
                  verify or export it.
                </Notice>
              )}
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}
