'use client';
import { ErasureSettings } from '@/components/erasure/erasure-settings';
import { useWorkspace } from '@/components/shell/workspace';
import { LinkRow, Rows, Section } from '@/components/ui/card';
import { Page } from '@/components/ui/page';
import { ArchiveOrDelete } from './archive-or-delete';
import { Invitations } from './invitations';
import { Members } from './members';
import { ReviewPolicy } from './review-policy';
import { WorkspaceName } from './workspace-name';

export function Settings() {
  const { can, path, name, requiredApprovals, selfApproval } = useWorkspace();
  const lead = 'Who works here, and what it takes to release a rule.';
  // The keys start a form afresh when a colleague has saved it.
  return (
    <Page title="Settings" lead={can('manage') ? lead : `${lead} Only an owner can change these.`}>
      <Members />
      {can('manage') && <Invitations />}
      <ReviewPolicy key={`${requiredApprovals} ${selfApproval}`} />
      {can('manage') && (
        <Section title="Other systems">
          <Rows>
            <LinkRow href={path('/settings/webhooks')}>
              <span>
                <span className="block font-medium">Webhooks</span>
                <span className="text-muted">
                  Have Precedent call a service when something happens.
                </span>
              </span>
            </LinkRow>
          </Rows>
        </Section>
      )}
      <WorkspaceName key={name} />
      <ErasureSettings />
      {can('manage') && <ArchiveOrDelete />}
    </Page>
  );
}
