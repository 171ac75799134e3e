import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';

interface ReceivedRequest {
  readonly headers: Record<string, string>;
  readonly body: string;
}

/** An HTTP server on loopback that keeps what it gets. With the status 0 it never answers. */
export async function startReceiver(status = 204, location = '') {
  const receiver = { status, connections: 0, requests: [] as ReceivedRequest[] };
  const server = createServer((request, response) => {
    void text(request).then((body) => {
      receiver.requests.push({ headers: request.headers as Record<string, string>, body });
      if (receiver.status > 0) response.writeHead(receiver.status, { location }).end();
    });
  });
  server.on('connection', () => receiver.connections++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return Object.assign(receiver, {
    port,
    url: `http://127.0.0.1:${port}/hook`,
    /** Checks the signature of every request, and returns their bodies. */
    verify: (secret: string) =>
      receiver.requests.map(({ body, headers }) => new Webhook(secret).verify(body, headers)),
    listIds: () => receiver.requests.map(({ headers }) => headers['webhook-id']),
    stop() {
      server.close();
      server.closeAllConnections();
    },
  });
}
