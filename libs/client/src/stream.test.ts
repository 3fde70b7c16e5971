import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { LabwatchStream } from './stream';

test('a socket that stays open but falls silent is replaced, with the token of that moment', async () => {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  let token = 'first';
  const requests: (string | undefined)[] = [];
  server.on('connection', (socket, request) => {
    requests.push(request.url);
    token = 'second';
    socket.on('error', () => {});
    socket.send(JSON.stringify({ type: 'connected', message: 'Nothing follows' }));
  });
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/lab/`;
  const stream = new LabwatchStream({ url, token: () => token, WebSocket, heartbeatMs: 200 });
  onTestFinished(() => {
    stream.close();
    server.close();
  });

  stream.open();
  await expect.poll(() => requests).toContain('/lab/ws/datapoints/stream?token=second');
});
