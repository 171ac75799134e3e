import { useQuery } from '@tanstack/react-query';
import { KeyRound, Plus } from 'lucide-react';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useRequest } from '@/components/shell/use-request';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Row, Rows, Section } from '@/components/ui/card';
import { Confirm } from '@/components/ui/confirm';
import { Empty } from '@/components/ui/empty';
import { Loaded } from '@/components/ui/loaded';
import { Time } from '@/components/ui/time';
import type { Outputs } from '@/server/api/root';
import { NewToken } from './new-token';

type Token = Outputs['account']['tokens'][number];

export function Tokens() {
  const trpc = useTRPC();
  const tokens = useQuery(trpc.account.tokens.queryOptions());
  const workspaces = (useQuery(trpc.workspaces.list.queryOptions()).data ?? []).filter(
    ({ role }) => role,
  );
  const [creating, setCreating] = useState(false);
  const reach = ({ workspaceId }: Token) =>
    workspaceId === null
      ? 'all your workspaces'
      : (workspaces.find(({ id }) => id === workspaceId)?.name ?? 'a workspace that you have left');
  const create = (
    <Button icon={Plus} onClick={() => setCreating(true)}>
      New token
    </Button>
  );
  return (
    <Section
      title="API tokens"
      lead="A token lets a script act as you, never beyond your role."
      actions={create}
    >
      <Loaded query={tokens} rows={1}>
        {(all) =>
          all.length === 0 ? (
            <Empty icon={KeyRound} title="No tokens">
              Make one to use the REST API, which{' '}
              <a className="link" href="/api/openapi.json">
                openapi.json
              </a>{' '}
              describes.
            </Empty>
          ) : (
            <Rows>
              {all.map((token) => (
                <TokenRow
                  key={token.id}
                  token={token}
                  reach={reach(token)}
                  onRevoked={tokens.refetch}
                />
              ))}
            </Rows>
          )
        }
      </Loaded>
      {creating && (
        <NewToken
          workspaces={workspaces}
          onCreated={tokens.refetch}
          onClose={() => setCreating(false)}
        />
      )}
    </Section>
  );
}

function TokenRow({
  token,
  reach,
  onRevoked,
}: {
  token: Token;
  reach: string;
  onRevoked: () => unknown;
}) {
  const [revoking, setRevoking] = useState(false);
  const revoke = useRequest(
    useTRPC().account.revokeToken.mutationOptions({ onSuccess: () => onRevoked() }),
  );
  const { id, name, canWrite, onlyDecides, expired, expiresAt, lastUsedAt } = token;
  return (
    <Row className="flex items-center gap-3">
      <div className="min-w-0 flex-1">
        <p className="font-medium">
          {name} {expired && <Badge tone="warn">Expired</Badge>}
        </p>
        <p className="text-xs text-muted">
          {onlyDecides ? 'Only decides cases in' : canWrite ? 'Reads and changes' : 'Reads'} {reach}
          {expiresAt && (
            <>
              , until <Time value={expiresAt} />
            </>
          )}
          .{' '}
          {lastUsedAt ? (
            <>
              Last used <Time value={lastUsedAt} />.
            </>
          ) : (
            'Never used.'
          )}
        </p>
      </div>
      <Button tone="ghost" aria-label={`Revoke ${name}`} onClick={() => setRevoking(true)}>
        Revoke
      </Button>
      {revoking && (
        <Confirm
          title={`Revoke ${name}?`}
          action="Revoke"
          request={revoke}
          onConfirm={() => revoke.mutate({ id })}
          onClose={() => setRevoking(false)}
        >
          Scripts that use it stop working at once.
        </Confirm>
      )}
    </Row>
  );
}
