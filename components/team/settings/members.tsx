import { useQuery } from '@tanstack/react-query';
import { UserPlus } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace, type Workspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Row, Rows, Section } from '@/components/ui/card';
import { Confirm } from '@/components/ui/confirm';
import { Select } from '@/components/ui/field';
import { capitalised } from '@/components/ui/format';
import { type Role, ROLES } from '@/server/workspace/core/roles';
import { Invite } from './invitations';

type Member = Workspace['people'][number];

export function Members() {
  const { people, can, scope } = useWorkspace();
  const addresses = useQuery(
    useTRPC().settings.addresses.queryOptions(scope, { enabled: can('manage') }),
  ).data;
  const findAddress = (member: Member) =>
    can('manage') ? addresses?.find(({ id }) => id === member.id)?.email : undefined;
  const [inviting, setInviting] = useState(false);
  const invite = (
    <Button tone="primary" icon={UserPlus} onClick={() => setInviting(true)}>
      Invite someone
    </Button>
  );
  return (
    <Section title="Members" actions={can('manage') && invite}>
      <Rows>
        {people
          .filter(({ active }) => active)
          .map((member) => (
            <MemberRow key={member.id} member={member} email={findAddress(member)} />
          ))}
      </Rows>
      {inviting && <Invite onClose={() => setInviting(false)} />}
    </Section>
  );
}

function MemberRow({ member, email }: { member: Member; email?: string | null }) {
  const { me, can, scope } = useWorkspace();
  const [parting, setParting] = useState(false);
  const isMe = member.id === me.id;
  const close = () => setParting(false);
  return (
    <Row className="flex flex-wrap items-center gap-x-3 gap-y-2">
      <span className="min-w-0 flex-1 basis-full sm:basis-40">
        <span className="flex items-center gap-2 font-medium">
          <span className="min-w-0">{member.name}</span>
          {isMe && <Badge tone="accent">You</Badge>}
        </span>
        {email && <span className="block truncate text-xs text-muted">{email}</span>}
      </span>
      {can('manage') ? (
        <RolePicker member={member} />
      ) : (
        <span className="text-muted">{capitalised(member.role)}</span>
      )}
      {(isMe ? scope.at === undefined : can('manage')) && (
        <Button
          tone="ghost"
          className="w-20"
          aria-label={isMe ? undefined : `Remove ${member.name}`}
          onClick={() => setParting(true)}
        >
          {isMe ? 'Leave' : 'Remove'}
        </Button>
      )}
      {parting && (isMe ? <Leave onClose={close} /> : <Remove member={member} onClose={close} />)}
    </Row>
  );
}

/** Saving is a step of its own, or arrow keys would grant each role that they pass on the way. */
function RolePicker({ member }: { member: Member }) {
  const [chosen, setChosen] = useState<Role>();
  const change = useCommand(useTRPC().settings.changeRole.mutationOptions(), {
    onSuccess(_, { role }) {
      setChosen(undefined);
      toast(`${member.name} is now ${role === 'reviewer' ? 'a' : 'an'} ${role}.`);
    },
  });
  return (
    <>
      <Select
        label={`Role of ${member.name}`}
        hideLabel
        className="w-32"
        value={chosen ?? member.role}
        onChange={(event) => setChosen(event.target.value as Role)}
      >
        {ROLES.map((role) => (
          <option key={role} value={role}>
            {capitalised(role)}
          </option>
        ))}
      </Select>
      {chosen && chosen !== member.role && (
        <Button
          tone="primary"
          busy={change.isPending}
          onClick={() => change.mutate({ member: member.id, role: chosen })}
        >
          Change role
        </Button>
      )}
    </>
  );
}

function Remove({ member, onClose }: { member: Member; onClose: () => void }) {
  const remove = useCommand(useTRPC().settings.removeMember.mutationOptions(), {
    inlineError: true,
  });
  return (
    <Confirm
      title={`Remove ${member.name}?`}
      action="Remove"
      request={remove}
      onConfirm={() => remove.mutate({ member: member.id })}
      onClose={onClose}
    >
      They lose access at once. Their answers and reviews stay in the history.
    </Confirm>
  );
}

function Leave({ onClose }: { onClose: () => void }) {
  const { name } = useWorkspace();
  const leave = useCommand(useTRPC().settings.leave.mutationOptions(), {
    inlineError: true,
    onSuccess: () => location.assign('/'),
  });
  return (
    <Confirm
      title={`Leave ${name}?`}
      action="Leave"
      request={leave}
      onConfirm={() => leave.mutate({})}
      onClose={onClose}
    >
      You will need a new invitation to come back. Your answers and reviews stay in the history.
    </Confirm>
  );
}
