/** What a request is told while the database cannot be used. The API says the same by itself. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Database } from '../../store/database';
import { probeReading } from '../../store/log/probe';
import { diagnoseOutage } from '../../store/outage';

const ANSWERS_FOR_ITSELF = /^\/(_next\/|icon\.svg|api\/(?!auth\/))/;
const RETRY_SECONDS = 5;

/** Next would show a failed page as a 500, and a failed sign-in as a wrong password, so this asks first. */
export async function requireDatabaseForPage(database: Database, { url = '' }: IncomingMessage) {
  if (!ANSWERS_FOR_ITSELF.test(url)) await probeReading(database.pool);
}

/** Answers 503, with the cause if the error tells it. A browser's page reloads until all is well. */
export function answerUnavailable(
  request: IncomingMessage,
  response: ServerResponse,
  error: unknown,
): void {
  if (response.headersSent) return void response.destroy();
  const message =
    diagnoseOutage(error)?.message ?? 'Precedent is not ready. Try again in a moment.';
  const isPage = request.method === 'GET' && request.headers.accept?.includes('text/html');
  response.writeHead(503, {
    'Content-Type': isPage ? 'text/html; charset=utf-8' : 'application/json',
    'Cache-Control': 'no-store',
    'Retry-After': RETRY_SECONDS,
    ...(isPage && { Refresh: RETRY_SECONDS }),
  });
  // Every such message is our own fixed text, so none needs escaping.
  response.end(
    isPage ? writePage(message) : JSON.stringify({ code: 'SERVICE_UNAVAILABLE', message }),
  );
}

const writePage = (message: string) => `<!doctype html>
<html lang="en">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Precedent is unavailable</title>
<main style="font-family: system-ui, sans-serif; max-width: 32rem; margin: 20vh auto; padding: 1rem">
<h1>Precedent is unavailable</h1>
<p>${message}</p>
<p>This page tries again by itself.</p>
</main>
</html>`;
