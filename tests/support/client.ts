import { createTRPCClient, httpLink } from '@trpc/client';
import type { AppRouter } from '@/server/api/root';

/** The API of a running app, as one person's browser calls it. */
export function createApiClient(url: string, { cookie }: { cookie: string }) {
  return createTRPCClient<AppRouter>({
    links: [httpLink({ url: `${url}/api/trpc`, headers: { cookie }, methodOverride: 'POST' })],
  });
}

/** The cookies that an answer sets, as a browser would send them back. */
export function collectCookies({ headers }: Response): string {
  return headers
    .getSetCookie()
    .map((line) => line.split(';')[0])
    .join('; ');
}

/** Posts the sign-in form as a browser does. */
export async function signIn(url: string, email: string, password: string, headers = {}) {
  const form = await fetch(`${url}/api/auth/csrf`);
  const { csrfToken } = (await form.json()) as { csrfToken: string };
  return fetch(`${url}/api/auth/callback/password`, {
    method: 'POST',
    headers: { ...headers, cookie: collectCookies(form) },
    body: new URLSearchParams({ csrfToken, email, password, json: 'true' }),
  });
}
