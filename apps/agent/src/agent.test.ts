import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AgentConfiguration, FrameFromAgent, type FrameToAgent } from '@labwatch/contracts';
import { defineDriver } from '@labwatch/plugin-sdk';
import { expect, it } from 'vitest';
import { WebSocketServer } from 'ws';
import { z } from 'zod';
import { Agent } from './agent';
import { socketUrl } from './link';

it('loses no sample to a refusal, a dropped link, a restart or a neighbour that hangs or leaks', async ({
  onTestFinished,
}) => {
  let count = 0;
  const leaked: NodeJS.Timeout[] = [];
  onTestFinished(() => leaked.forEach(clearInterval));
  const refuse = () => Promise.reject(new Error('Stuck.'));
  const counter = defineDriver({
    id: 'counter',
    name: 'Counter',
    version: '1.0.0',
    vendor: 'Test',
    description: 'Counts.',
    config: z.object({ fault: z.enum(['none', 'hangs', 'leaks']) }),
    channels: () => [{ id: 'n', name: 'Count', direction: 'input', unit: '', min: 0, max: 1 }],
    connect({ config, signal, emit }) {
      if (config.fault !== 'leaks')
        return { read: () => (config.fault === 'hangs' ? new Promise(() => {}) : { n: count++ }) };
      leaked.push(setInterval(() => signal.aborted && emit({ n: -1 }), 10));
      return { read: refuse, close: refuse };
    },
  });
  const instance = (fault: string) => ({
    id: crypto.randomUUID(),
    plugin_id: 'counter',
    demo_mode: false,
    config_json: JSON.stringify({ fault, poll_interval_ms: 50 }),
    mappings: [{ channel_id: 'n', event_id: crypto.randomUUID() }],
  });

  let instances = ['hangs', 'leaks', 'none'].map(instance);
  const answers = ['ack', 'nack', 'hang up', 'ack', 'ignore'];
  const stored = new Map<number, number>();
  const credentials = new Set<string>();
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 }).on('connection', (socket, request) => {
    credentials.add(`${request.url} ${request.headers.authorization}`);
    const send = (frame: FrameToAgent) => socket.send(JSON.stringify(frame));
    send({ type: 'configure', configuration: AgentConfiguration.parse({ instances }) });
    socket.on('message', (data: Buffer) => {
      const frame = FrameFromAgent.parse(JSON.parse(data.toString()));
      if (frame.type === 'clock') send({ type: 'clock', now: Date.now() * 1000 });
      if (frame.type !== 'samples') return;
      const answer = answers.shift() ?? 'ack';
      if (answer === 'hang up') socket.terminate();
      if (answer === 'nack') send({ type: 'nack', seq: frame.seq, reason: 'Busy.' });
      if (answer !== 'ack') return;
      for (const { times, values } of frame.series) times.forEach((time, index) => stored.set(time, values[index]));
      send({ type: 'ack', seq: frame.seq });
    });
  });
  await once(server, 'listening');
  const dataDir = await mkdtemp(join(tmpdir(), 'labwatch-agent-'));
  const options = { server: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, token: 'secret', dataDir };
  const start = () => Agent.start(options, new Map([['counter', counter]]), () => {});
  let agent = await start();
  onTestFinished(async () => {
    await agent.stop();
    server.close();
    await rm(dataDir, { recursive: true });
  });

  await expect.poll(() => answers.length).toBe(0);
  await expect.poll(() => leaked.length).toBeGreaterThan(1);
  await agent.stop();
  expect(stored.size).toBeLessThan(count);
  instances = [];
  agent = await start();
  // The new agent counts on under its saved configuration until it hears of the empty one.
  await expect.poll(() => stored.size - count).toBe(0);
  expect([...stored.values()]).toEqual(Array.from({ length: stored.size }, (_, index) => index));
  expect([...credentials]).toEqual(['/ws/agent Bearer secret']);
});

it("finds the socket under the server's path, and refuses what is no address", () => {
  expect(socketUrl('https://lab.example/lab/')).toBe('wss://lab.example/lab/ws/agent');
  expect(() => socketUrl('lab:8000')).toThrow('must be a URL');
});
