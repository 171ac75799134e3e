import { useState } from 'react';
import { toast } from 'sonner';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Choice, Form, Select } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';
import { may } from '@/server/workspace/core/roles';

const CHOICES = Array.from({ length: LIMITS.requiredApprovals }, (_, index) => index + 1);

export function ReviewPolicy() {
  const saved = useWorkspace();
  const [requiredApprovals, setRequiredApprovals] = useState(saved.requiredApprovals);
  const [selfApproval, setSelfApproval] = useState(saved.selfApproval);
  const save = useCommand(useTRPC().settings.setReviewPolicy.mutationOptions(), {
    onSuccess: () => toast('The review settings are saved.'),
  });
  const changed =
    requiredApprovals !== saved.requiredApprovals || selfApproval !== saved.selfApproval;
  const reviewers = saved.people.filter(
    ({ active, simulated, role }) => active && !simulated && may(role, 'review'),
  ).length;
  const needed = requiredApprovals + (selfApproval ? 0 : 1);
  return (
    <Section title="Review" lead="No rule is promoted without approval.">
      <Card>
        <Form onSubmit={() => save.mutate({ requiredApprovals, selfApproval })}>
          <fieldset disabled={!saved.can('manage') || saved.archived} className="space-y-4">
            <Select
              label="Approvals needed"
              className="w-40"
              value={requiredApprovals}
              onChange={(event) => setRequiredApprovals(Number(event.target.value))}
            >
              {CHOICES.map((choice) => (
                <option key={choice}>{choice}</option>
              ))}
            </Select>
            <Choice
              label="Authors may approve their own proposals"
              hint="For someone working alone. The record of each such approval says so."
              checked={selfApproval}
              onChange={(event) => setSelfApproval(event.target.checked)}
            />
          </fieldset>
          {reviewers < needed && (
            <Notice tone="warn">
              This workspace has {count(reviewers, 'member')} who may approve. Promoting a proposal
              that one of them wrote takes {needed}.
            </Notice>
          )}
          {saved.can('manage') && (
            <Button
              type="submit"
              tone={changed ? 'primary' : 'plain'}
              disabled={!changed}
              busy={save.isPending}
            >
              Save review settings
            </Button>
          )}
        </Form>
      </Card>
    </Section>
  );
}
