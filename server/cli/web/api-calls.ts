/**
 * Serves the pages' calls without going through Next, whose routing costs about as much as a small
 * call itself. In development they do go through Next, which reloads their code when it changes.
 */
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { incomingMessageToRequest } from '@trpc/server/adapters/node-http';
import { POST as handleTrpc } from '@/app/api/trpc/[trpc]/route';

export function isPageCall({ method, url = '' }: IncomingMessage): boolean {
  return (method === 'GET' || method === 'POST') && url.startsWith('/api/trpc/');
}

/** Live updates are streamed, and so are batches, in which a slow call must not hold up the others. */
const isStreamed = ({ headers }: Response) =>
  headers.has('transfer-encoding') || headers.get('content-type') === 'text/event-stream';

export async function servePageCall(request: IncomingMessage, response: ServerResponse) {
  // The guards have already refused a body that is too large.
  const answer = await handleTrpc(
    incomingMessageToRequest(request, response, { maxBodySize: null }),
  );
  response.statusCode = answer.status;
  for (const [name, value] of answer.headers) {
    if (!response.hasHeader(name)) response.setHeader(name, value);
  }
  if (!answer.body || !isStreamed(answer)) {
    response.end(await answer.text());
    return;
  }
  // A stream ends when its page goes away, which is no error.
  await pipeline(Readable.from(answer.body), response).catch(() => response.destroy());
}
