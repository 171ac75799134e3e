import type { AuthOptions } from 'next-auth';
import type { Provider } from 'next-auth/providers/index';
import { readEnvironment } from '../environment';
import { isPrecedentError } from '../errors';
import { logger } from '../logger';
import { type Database, getSharedDatabase } from '../store/database';
import { authenticate } from './authenticate';
import { clientAddress } from './client-address';
import { AFTER_CONNECTING } from './destination';
import { LINK_PATH } from './links';
import { describeProvider } from './openid-provider';
import { signInWithPassword } from './passwords';
import { describeCookie, readCookie, readSessionSecret } from './session-cookie';
import { endSession, SESSION_SECONDS, startSession } from './sessions';
import { ChangedSubject, findOrCreateAccount, type Intent } from './single-sign-on';

/**
 * Hides the message of a defect, because next-auth shows the browser the message of whatever is
 * thrown.
 */
function forBrowser(err: unknown): Error {
  if (isPrecedentError(err)) return err;
  logger.error({ err }, 'sign-in failed');
  return new Error('Signing in failed on the server. Try again.');
}

function passwordProvider(database: Database, headers: Headers): Provider {
  return {
    id: 'password',
    name: 'Password',
    type: 'credentials',
    credentials: { email: {}, password: {} },
    async authorize(credentials) {
      const session = await signInWithPassword(database, {
        email: String(credentials?.email),
        password: String(credentials?.password),
        address: clientAddress(headers),
      }).catch((error: unknown) => Promise.reject(forBrowser(error)));
      return { id: session };
    },
  };
}

/** Works out what the visitor wants from the return address, which next-auth keeps in a cookie. */
async function intentOf(database: Database, headers: Headers, admitAll: boolean): Promise<Intent> {
  const destination = decodeURIComponent(
    readCookie(headers, describeCookie('destination').name) ?? '',
  );
  const { pathname, search } = new URL(destination, 'http://localhost');
  const caller =
    pathname + search === AFTER_CONNECTING ? await authenticate(headers, database) : null;
  return {
    admitAll,
    connectTo: caller?.credential.kind === 'session' ? caller.userId : undefined,
    link: pathname.startsWith(LINK_PATH) ? pathname.slice(LINK_PATH.length) : undefined,
  };
}

/**
 * The options for one request. next-auth runs the protocols and keeps the cookie; the cookie holds
 * nothing but the secret of a row in `sessions`, which is what `authenticate` goes by.
 */
export function authOptions(headers: Headers, database = getSharedDatabase()): AuthOptions {
  const environment = readEnvironment();
  const { OIDC_ISSUER, OIDC_ADMIT_ALL } = environment;
  let session: string | undefined;
  return {
    providers: [
      passwordProvider(database, headers),
      ...(OIDC_ISSUER ? [describeProvider(OIDC_ISSUER, environment)] : []),
    ],
    session: { strategy: 'jwt', maxAge: SESSION_SECONDS },
    cookies: {
      sessionToken: describeCookie('session'),
      callbackUrl: describeCookie('destination'),
      state: describeCookie('state'),
    },
    pages: { signIn: '/sign-in', signOut: '/account', error: '/sign-in' },
    callbacks: {
      async signIn({ user, account, profile }) {
        if (account?.type === 'credentials') session = user.id;
        else {
          try {
            const intent = await intentOf(database, headers, OIDC_ADMIT_ALL);
            session = await startSession(
              database,
              await findOrCreateAccount(database, profile, intent),
            );
          } catch (error) {
            if (error instanceof ChangedSubject) return '/sign-in?error=changed-subject';
            const refusal = forBrowser(error);
            return `/sign-in?error=${isPrecedentError(refusal) ? refusal.code : 'failed'}`;
          }
        }
        // The new cookie replaces any old one, whose session could otherwise never be signed out.
        await endCurrentSession(database, headers);
        return true;
      },
      jwt: ({ token }) => (session ? { session } : token),
    },
    events: { signOut: () => endCurrentSession(database, headers) },
    // The default logger of next-auth prints whole responses, tokens included.
    logger: {
      error: (code, details) =>
        logger.warn({ code, err: details instanceof Error ? details : details.error }, 'sign-in'),
      warn: (code) => logger.warn({ code }, 'sign-in'),
      debug() {},
    },
  };
}

async function endCurrentSession(database: Database, headers: Headers): Promise<void> {
  const secret = await readSessionSecret(headers);
  if (secret) await endSession(database, secret);
}
