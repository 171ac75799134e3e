import { LRUCache } from 'lru-cache';
import { decode } from 'next-auth/jwt';

/**
 * Describes one of our cookies. Over HTTPS its name has a prefix that keeps a sibling subdomain
 * from setting it.
 */
export function describeCookie(purpose: 'session' | 'destination' | 'state' | 'refusal') {
  const secure = process.env.NEXTAUTH_URL?.startsWith('https://') ?? false;
  return {
    name: `${secure ? '__Host-' : ''}precedent.${purpose}`,
    options: { httpOnly: true, sameSite: 'lax', path: '/', secure } as const,
  };
}

/** Returns a cookie's value as it was sent, still percent-encoded. */
export function readCookie(headers: Headers, name: string): string | undefined {
  return headers
    .get('cookie')
    ?.split(';')
    .map((pair) => pair.trim())
    .find((pair) => pair.startsWith(`${name}=`))
    ?.slice(name.length + 1);
}

/**
 * This cache only saves decrypting. The database is still asked every time whether the session is
 * valid.
 */
const decrypted = new LRUCache<string, string>({ max: 5000 });

export async function readSessionSecret(headers: Headers): Promise<string | undefined> {
  const cookie = readCookie(headers, describeCookie('session').name);
  const key = process.env.NEXTAUTH_SECRET;
  if (!cookie || !key) return undefined;
  const known = decrypted.get(cookie);
  if (known) return known;
  const secret = (await decode({ token: cookie, secret: key }).catch(() => null))?.session;
  if (typeof secret !== 'string') return undefined;
  decrypted.set(cookie, secret);
  return secret;
}
