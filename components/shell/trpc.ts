import {
  createTRPCClient,
  httpBatchStreamLink,
  httpLink,
  httpSubscriptionLink,
  isTRPCClientError,
  splitLink,
} from '@trpc/client';
import { createTRPCContext } from '@trpc/tanstack-react-query';
import type { AppRouter } from '@/server/api/root';

export const { TRPCProvider, useTRPC, useTRPCClient } = createTRPCContext<AppRouter>();

const url = '/api/trpc';

/** For a query that the server should drop once no page wants it. A batch is dropped only whole. */
export const DROPPABLE = { abortOnUnmount: true, context: { alone: true } };

export function createClient() {
  return createTRPCClient<AppRouter>({
    links: [
      splitLink({
        condition: ({ type }) => type === 'subscription',
        true: httpSubscriptionLink({ url }),
        false: splitLink({
          condition: ({ type, context }) => type === 'mutation' || context.alone === true,
          true: httpLink({ url, methodOverride: 'POST' }),
          // Streamed, so that a slow query does not hold up the others of its batch.
          false: httpBatchStreamLink({ url, methodOverride: 'POST', maxItems: 20 }),
        }),
      }),
    ],
  });
}

export function getHttpStatus(error: unknown): number | undefined {
  return isTRPCClientError<AppRouter>(error) ? error.data?.httpStatus : undefined;
}

/** Whether trying again may help: the server was out of reach or broke, rather than refused. */
export function isPassing(error: unknown): boolean {
  return (getHttpStatus(error) ?? 500) >= 500;
}
