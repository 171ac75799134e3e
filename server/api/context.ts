import { authenticate, type Caller } from '@/server/auth/authenticate';
import { getSharedDatabase, type Database } from '@/server/store/database';
import type { StoredView } from '@/server/store/log/stored-view';

export interface Context {
  readonly database: Database;
  readonly headers: Headers;
  readonly caller: Caller | null;
  /**
   * One view for each workspace, which the queries of one request share so that they share its
   * reads.
   */
  readonly views?: Map<string, Promise<StoredView>>;
}

export async function createContext(headers: Headers): Promise<Context> {
  return {
    database: getSharedDatabase(),
    headers,
    caller: await authenticate(headers),
    views: new Map(),
  };
}
