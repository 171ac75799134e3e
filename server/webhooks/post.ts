/** Makes one guarded HTTP request. It follows no redirect, uses no proxy and reads no reply but the status. */
import { lookup as lookUpHost } from 'node:dns';
import { request as requestHttp } from 'node:http';
import { request as requestHttps } from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import type { AllowedHost } from '@/server/allowed-hosts';
import { LIMITS } from '@/server/limits';
import { getErrorCode } from '@/server/system-error';
import { getHost, mayConnect, NOT_PUBLIC } from './address-guard';

export interface PostOptions {
  readonly allowed: readonly AllowedHost[];
  readonly signal?: AbortSignal;
  readonly timeoutMs?: number;
  readonly lookup?: LookupFunction;
}

interface PostResult {
  readonly status: number | null;
  /** Null if the receiver took it. */
  readonly error: string | null;
}

const FAILURES: Record<string, string> = {
  NOT_PUBLIC,
  ABORT_ERR: 'Precedent was stopped before the receiver answered.',
  ECONNREFUSED: 'The receiver refused the connection.',
  ECONNRESET: 'The receiver closed the connection without an answer.',
  ENOTFOUND: 'No host has that name.',
  EAI_AGAIN: 'The name of the host could not be looked up.',
};

/**
 * The socket connects to the very addresses that this returns. A name therefore cannot point to a
 * public address when it is checked and to a private one when it is used.
 */
function guardLookup(url: URL, { allowed, lookup = lookUpHost }: PostOptions): LookupFunction {
  return (host, options, done) =>
    lookup(host, { ...options, all: true }, (error, found) => {
      if (error) return done(error, []);
      const all = Array.isArray(found) ? found : [];
      const permitted = all.filter(({ address }) => mayConnect(url, address, allowed));
      const [first] = permitted;
      if (!first) return done(Object.assign(new Error(NOT_PUBLIC), { code: 'NOT_PUBLIC' }), []);
      return options.all ? done(null, permitted) : done(null, first.address, first.family);
    });
}

function explainStatus(status: number): string | null {
  if (status >= 200 && status < 300) return null;
  const isRedirect = status >= 300 && status < 400;
  return `The receiver answered ${status}.${isRedirect ? ' Redirects are not followed.' : ''}`;
}

export function post(
  url: URL,
  message: { readonly headers: Record<string, string>; readonly body: string },
  options: PostOptions,
): Promise<PostResult> {
  const { allowed, signal, timeoutMs = LIMITS.webhookSeconds * 1000 } = options;
  // Node does not look up a host that is an address already.
  if (isIP(getHost(url)) && !mayConnect(url, getHost(url), allowed))
    return Promise.resolve({ status: null, error: NOT_PUBLIC });

  return new Promise((resolve) => {
    const request = (url.protocol === 'https:' ? requestHttps : requestHttp)(url, {
      method: 'POST',
      headers: { ...message.headers, 'content-length': Buffer.byteLength(message.body) },
      // Without a shared agent, no connection is reused and so none escapes the check.
      agent: false,
      lookup: guardLookup(url, options),
      signal,
    });
    function finish(status: number | null, error: string | null) {
      clearTimeout(timer);
      resolve({ status, error });
      request.destroy();
    }
    const late = `The receiver did not answer within ${timeoutMs / 1000} seconds.`;
    const timer = setTimeout(() => finish(null, late), timeoutMs);
    request.on('response', ({ statusCode = 0 }) => finish(statusCode, explainStatus(statusCode)));
    request.on('error', (error) => {
      const code = getErrorCode(error) ?? 'no code';
      finish(null, FAILURES[code] ?? `The connection failed (${code}).`);
    });
    request.end(message.body);
  });
}
