import { once } from 'node:events';
import { createServer, type RequestListener, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { PrecedentError } from '../../errors';
import { getErrorCode, getErrorMessage } from '../../system-error';

const DRAIN_MS = 15_000;
/**
 * This is longer than the idle timeouts of common load balancers, so that they always hang up
 * first.
 */
const KEEP_ALIVE_MS = 75_000;

interface Listener {
  readonly server: Server;
  readonly port: number;
  /** Takes no more connections, ends the live streams and lets the requests in hand finish. */
  close(): Promise<void>;
}

function cannotListen(error: unknown, host: string, port: number): PrecedentError {
  const reason =
    getErrorCode(error) === 'EADDRINUSE'
      ? 'the port is in use. Is Precedent running already? Set PORT to use another'
      : `${getErrorMessage(error)}. Check HOST and PORT`;
  return new PrecedentError('unavailable', `Cannot listen on ${host}:${port}: ${reason}.`);
}

function isStream(response: ServerResponse): boolean {
  return String(response.getHeader('content-type')).startsWith('text/event-stream');
}

export async function listen(
  host: string,
  port: number,
  handle: RequestListener,
): Promise<Listener> {
  const inHand = new Set<ServerResponse>();
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, (request, response) => {
    inHand.add(response.once('close', () => inHand.delete(response)));
    if (!server.listening) response.setHeader('Connection', 'close');
    handle(request, response);
  });
  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw cannotListen(error, host, port);
  });

  async function close(): Promise<void> {
    server.close();
    for (const deadline = Date.now() + DRAIN_MS; Date.now() < deadline; await sleep(20)) {
      for (const response of inHand) if (isStream(response)) response.destroy();
      if (inHand.size === 0) break;
    }
    server.closeAllConnections();
  }

  return { server, port: (server.address() as AddressInfo).port, close };
}
