'use client';
import { useWorkspace } from '@/components/shell/workspace';
import { Page } from '@/components/ui/page';
import { Invitations } from './invitations';
import { Members } from './members';
import { ReviewPolicy } from './review-policy';
import { WorkspaceName } from './workspace-name';

export function Settings() {
  const { can, name, requiredApprovals, selfApproval } = useWorkspace();
  const lead = 'Who works here, and what it takes to release a rule.';
  // The keys start a form afresh when a colleague has saved it.
  return (
    <Page title="Settings" lead={can('manage') ? lead : `${lead} Only an owner can change these.`}>
      <Members />
      {can('manage') && <Invitations />}
      <ReviewPolicy key={`${requiredApprovals} ${selfApproval}`} />
      <WorkspaceName key={name} />
    </Page>
  );
}
