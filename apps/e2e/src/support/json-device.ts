import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';

/** An HTTP server on loopback until the test ends. Gives its URL. */
export async function serveDevice(listener: RequestListener): Promise<string> {
  const server = createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

/** Answers with the document, but only to this Authorization header. */
export const guarded =
  (authorization: string, document: () => object): RequestListener =>
  (request, reply) => {
    if (request.headers.authorization === authorization) reply.end(JSON.stringify(document()));
    else reply.writeHead(401).end();
  };
