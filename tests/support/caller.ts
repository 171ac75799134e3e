import { appRouter } from '@/server/api/root';
import { createCallerFactory } from '@/server/api/trpc';
import type { Database } from '@/server/store/database';

/** The router, called in this process by someone who is signed in. */
export function createApiCaller(
  database: Database,
  { id, name = 'Simulated' }: { id: string; name?: string },
) {
  const credential = { kind: 'session', id } as const;
  const caller = { userId: id, name, isAdministrator: false, credential };
  return createCallerFactory(appRouter)({ database, headers: new Headers(), caller });
}

export type Api = ReturnType<typeof createApiCaller>;
