import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { LINK_PATH } from '../../auth/links';
import { logger } from '../../logger';

const ROUTINE = /^\/(_next\/|api\/health|metrics$)/;

/**
 * Returns the part of an address that is safe to log. Query strings hold users' text and sign-in
 * codes, and a link's path holds its secret.
 */
function loggedPath(url: string): string {
  const path = url.split('?', 1)[0] ?? '';
  const link = path.indexOf(LINK_PATH);
  return link < 0 ? path.slice(0, 200) : `${path.slice(0, link)}${LINK_PATH}[secret]`;
}

export function logRequest(request: IncomingMessage, response: ServerResponse): void {
  const started = performance.now();
  const id = randomUUID();
  const path = loggedPath(request.url ?? '');
  response.setHeader('X-Request-Id', id);
  response.once('close', () => {
    const { statusCode: status } = response;
    const ms = Math.round(performance.now() - started);
    const level = status >= 500 ? 'error' : ROUTINE.test(path) ? 'debug' : 'info';
    logger[level]({ id, method: request.method, path, status, ms }, 'request');
  });
}
