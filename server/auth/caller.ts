import { PrecedentError } from '../errors';

type Credential =
  | { readonly kind: 'session'; readonly id: string }
  | {
      readonly kind: 'token';
      readonly id: string;
      readonly canWrite: boolean;
      readonly onlyDecides: boolean;
      /** Null for every workspace of the user. */
      readonly workspaceId: string | null;
    };

/** Who is making a request. Their role in a workspace comes from that workspace's log. */
export interface Caller {
  readonly userId: string;
  readonly name: string;
  /** This is always false for a request made with a token. */
  readonly isAdministrator: boolean;
  readonly credential: Credential;
}

/** Whether the caller's credential reaches a workspace. It says nothing of membership. */
export function reaches({ credential }: Caller, workspaceId: string): boolean {
  return credential.kind === 'session' || (credential.workspaceId ?? workspaceId) === workspaceId;
}

export const onlyDecides = ({ credential }: Caller): boolean =>
  credential.kind === 'token' && credential.onlyDecides;

/** Every route calls this unless it is marked as open to a token that is limited to deciding. */
export function refuseDecidingToken(caller: Caller): void {
  if (!onlyDecides(caller)) return;
  const message = 'This token may only have cases decided, and read those decisions.';
  throw new PrecedentError('forbidden', message);
}

/** Refuses what lies outside a token's scope. A session has no scope. */
export function requireScope(caller: Caller, use: { writes: boolean; workspaceId?: string }): void {
  const { credential } = caller;
  if (credential.kind === 'session') return;
  if (use.writes && !credential.canWrite) {
    throw new PrecedentError('forbidden', 'This token may only read.');
  }
  const strays =
    use.workspaceId === undefined
      ? use.writes && credential.workspaceId !== null
      : !reaches(caller, use.workspaceId);
  if (strays) throw new PrecedentError('forbidden', 'This token is limited to another workspace.');
}

/**
 * Refuses tokens. Use it for anything that makes or changes credentials, so that a leaked token
 * cannot create a way in that survives its revocation.
 */
export function requireSession({ credential }: Caller): string {
  if (credential.kind === 'session') return credential.id;
  throw new PrecedentError('forbidden', 'A token cannot do this. Sign in with a browser.');
}
