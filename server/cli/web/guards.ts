import { randomBytes } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { authenticate } from '../../auth/authenticate';
import { ADDRESS_HEADER } from '../../auth/client-address';
import type { Environment } from '../../environment';
import { LIMITS } from '../../limits';

export interface Refusal {
  readonly status: number;
  readonly code: string;
  readonly message: string;
}

/**
 * Browsers say where a request comes from, and a page cannot change what they say. A request with
 * neither header is from a script, which has no ambient cookie to abuse.
 */
function isCrossSiteWrite(
  { method = 'GET', headers }: Pick<IncomingMessage, 'method' | 'headers'>,
  trustedOrigin?: string,
): boolean {
  if (['GET', 'HEAD', 'OPTIONS'].includes(method)) return false;
  const { origin, host, 'sec-fetch-site': site } = headers;
  if (site) return site !== 'same-origin' && site !== 'none';
  if (!origin || origin === trustedOrigin) return false;
  return !URL.canParse(origin) || new URL(origin).host !== host;
}

function credentialsOf({ headers }: IncomingMessage): Headers {
  return new Headers({ cookie: headers.cookie ?? '', authorization: headers.authorization ?? '' });
}

/**
 * Refuses a body by its declared length, before any of it is read. Node never reads more than that
 * length.
 */
async function refuseBody(request: IncomingMessage): Promise<Refusal | undefined> {
  const undeclared = request.headers['transfer-encoding'] !== undefined;
  const length = Number(request.headers['content-length'] ?? 0);
  if (length > LIMITS.requestBytes) {
    const message = `A request may hold ${LIMITS.requestBytes / 1_000_000} MB at most.`;
    return { status: 413, code: 'PAYLOAD_TOO_LARGE', message };
  }
  if (!undeclared && length <= LIMITS.signedOutRequestBytes) return undefined;
  if (!(await authenticate(credentialsOf(request)))) {
    return { status: 401, code: 'UNAUTHORIZED', message: 'Sign in, or send an API token.' };
  }
  if (!undeclared) return undefined;
  return { status: 411, code: 'LENGTH_REQUIRED', message: 'Send a Content-Length header.' };
}

export async function findRefusal(
  request: IncomingMessage,
  { PRECEDENT_URL }: Environment,
): Promise<Refusal | undefined> {
  if (isCrossSiteWrite(request, PRECEDENT_URL)) {
    return { status: 403, code: 'FORBIDDEN', message: 'Requests from other sites are refused.' };
  }
  return refuseBody(request);
}

/**
 * Records the client's address. Behind a proxy only the last forwarded address can be trusted,
 * since the proxy added it.
 */
export function noteAddress(request: IncomingMessage, behindProxy: boolean): void {
  const forwarded = String(request.headers['x-forwarded-for'] ?? '')
    .split(',')
    .at(-1)
    ?.trim();
  request.headers[ADDRESS_HEADER] = (behindProxy && forwarded) || request.socket.remoteAddress;
}

function contentSecurityPolicy(development: boolean): string {
  const nonce = randomBytes(16).toString('base64');
  return [
    "default-src 'self'",
    `script-src 'nonce-${nonce}' 'strict-dynamic'${development ? " 'unsafe-eval'" : ''}`,
    // The editor, the charts and the menus position their parts with inline styles.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self' data:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; ');
}

export function setSecurityHeaders(
  request: IncomingMessage,
  response: ServerResponse,
  { development, secure }: { development: boolean; secure: boolean },
): void {
  const policy = contentSecurityPolicy(development);
  // Next takes the nonce for its own scripts from the request.
  request.headers['content-security-policy'] = policy;
  response.setHeader('Content-Security-Policy', policy);
  response.setHeader('X-Content-Type-Options', 'nosniff');
  response.setHeader('Referrer-Policy', 'same-origin');
  response.setHeader('Cross-Origin-Opener-Policy', 'same-origin');
  response.setHeader('Cross-Origin-Resource-Policy', 'same-origin');
  if (secure) response.setHeader('Strict-Transport-Security', 'max-age=31536000');
  // Without no-transform, Next would compress live streams, and so hold their messages back.
  if (request.url?.startsWith('/api/'))
    response.setHeader('Cache-Control', 'no-store, no-transform');
}
