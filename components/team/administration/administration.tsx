'use client';
import { keepPreviousData, useInfiniteQuery } from '@tanstack/react-query';
import { useTRPC } from '@/components/shell/trpc';
import { Rows } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { Input } from '@/components/ui/field';
import { BY_CURSOR, Loaded, ShowMore } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { useAddressSearch } from '@/components/ui/use-address';
import { LIMITS } from '@/server/limits';
import { AccountRow } from './account-row';

export function Administration({ myId }: { myId: string }) {
  const { typed, setTyped, search } = useAddressSearch('find');
  const query = useInfiniteQuery(
    useTRPC().administration.accounts.infiniteQueryOptions(
      { search },
      { ...BY_CURSOR, placeholderData: keepPreviousData },
    ),
  );
  const accounts = query.data?.pages.flatMap(({ items }) => items) ?? [];
  return (
    <Page
      title="Administration"
      lead="Every account on this server. People get one by accepting an invitation, which an owner makes in a workspace’s Settings."
      back={{ href: '/', label: 'Workspaces' }}
    >
      <Loaded query={query}>
        {() => (
          <>
            <Input
              label="Find by name or email address"
              type="search"
              className="max-w-sm"
              maxLength={LIMITS.nameLength}
              value={typed}
              onChange={(event) => setTyped(event.target.value)}
            />
            {accounts.length === 0 ? (
              <Empty title="No account matches">Try a shorter part of the name.</Empty>
            ) : (
              <Rows aria-label="Accounts">
                {accounts.map((account) => (
                  <AccountRow
                    key={account.id}
                    account={account}
                    isMe={account.id === myId}
                    onChanged={query.refetch}
                  />
                ))}
              </Rows>
            )}
            <ShowMore query={query} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
