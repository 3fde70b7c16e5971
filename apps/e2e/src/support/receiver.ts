import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';

export interface Received {
  url: string;
  headers: Record<string, string>;
  body: string;
  readonly json: any;
}

/** A status, or a function that answers by itself or never. */
export type Answer = number | ((response: ServerResponse) => void);

/** An HTTP server on loopback that records what it is sent, until the end of the test. */
export async function startReceiver(answer: Answer = 200) {
  const requests: Received[] = [];
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray().catch(() => [])).toString();
    const headers = request.headers as Record<string, string>;
    requests.push({
      url: request.url!,
      headers,
      body,
      get json() {
        return JSON.parse(body);
      },
    });
    if (typeof receiver.answer === 'number') response.writeHead(receiver.answer).end();
    else receiver.answer(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const receiver = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/hook`,
    answer,
    requests,
    types: () => requests.map(({ json }) => json.type),
  };
  return receiver;
}
