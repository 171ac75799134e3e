/**
 * Passes on why the OpenID Connect provider refused someone, which next-auth would drop. The words
 * travel in a cookie, and only after the state has matched, so that no link can put words of its
 * own on the sign-in page.
 */
import { decode } from 'next-auth/jwt';
import { logger } from '../logger';
import { describeCookie, readCookie } from './session-cookie';

const LONGEST_REASON = 300;
const KEPT_FOR_SECONDS = 120;

async function matchesState(headers: Headers, state: string | null): Promise<boolean> {
  const { name: salt } = describeCookie('state');
  const token = readCookie(headers, salt);
  const secret = process.env.NEXTAUTH_SECRET;
  if (!state || !secret) return false;
  return (await decode({ token, secret, salt }).catch(() => null))?.value === state;
}

/** Answers the provider's callback if it carries a refusal. Any other request is left to next-auth. */
export async function answerProviderRefusal(request: Request): Promise<Response | undefined> {
  const { pathname, searchParams } = new URL(request.url);
  const code = searchParams.get('error');
  if (!code || !pathname.endsWith('/callback/oidc')) return undefined;
  if (!(await matchesState(request.headers, searchParams.get('state')))) return undefined;
  const description = searchParams.get('error_description');
  const words = description ? `${description} (${code})` : code;
  const reason = [...words].slice(0, LONGEST_REASON).join('');
  logger.warn({ reason }, 'sign-in: the provider refused');
  const { name, options } = describeCookie('refusal');
  const attributes = `Max-Age=${KEPT_FOR_SECONDS}; Path=/; HttpOnly; SameSite=Lax`;
  return new Response(null, {
    status: 302,
    headers: {
      Location: '/sign-in?error=provider',
      'Set-Cookie': `${name}=${encodeURIComponent(reason)}; ${attributes}${options.secure ? '; Secure' : ''}`,
    },
  });
}
