import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { expect, it, vi } from 'vitest';
import { WebSocketServer } from 'ws';
import { Link } from './link';

it('gives up a socket that stays open but silent, and dials again', async ({ onTestFinished }) => {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0, autoPong: false });
  await once(server, 'listening');
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const [log, stop] = [vi.fn(), new AbortController()];
  const url = `ws://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const running = new Link(url, 'token', { received() {}, closed() {} }, log).run(stop.signal);
  onTestFinished(async () => {
    stop.abort();
    await running;
    vi.useRealTimers();
    server.close();
  });

  const [socket] = await once(server, 'connection');
  socket.ping();
  await once(socket, 'pong');
  vi.advanceTimersByTime(25_000);
  await once(server, 'connection');
  expect(log).toHaveBeenCalledWith(expect.stringContaining('The server stopped answering.'));
});
