import type { Assignment } from '@labwatch/contracts';
import { type Connection, defineDriver, type DriverContext, type Readings } from '@labwatch/plugin-sdk';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { now } from './clock';
import { InstanceRunner } from './instance-runner';
import { blameDriver } from './session';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const pass = (ms: number) => vi.advanceTimersByTimeAsync(ms);
const hang = () => new Promise<never>(() => {});
const refuse = () => Promise.reject(Object.assign(new Error('connect ECONNREFUSED'), { code: 'ECONNREFUSED' }));
const assignment = (config = {}): Assignment => ({
  id: 'i',
  plugin_id: 'oven',
  demo_mode: false,
  config_json: JSON.stringify(config),
  mappings: [],
});

/** Runs a driver whose behaviour a test changes through `device`. */
async function start(overrides: Connection & { connect?: () => Promise<unknown> } = {}) {
  const calls: string[] = [];
  const readings: Readings[] = [];
  const logs: string[] = [];
  const contexts: DriverContext<unknown>[] = [];
  const device = { ...overrides };
  const driver = defineDriver({
    id: 'oven',
    name: 'Oven',
    version: '1.0.0',
    vendor: 'Test',
    description: 'An oven.',
    config: z.object({ port: z.int().default(1) }),
    channels: () => [
      { id: 'temp', name: 'Temperature', direction: 'input', unit: '°C', min: 0, max: 300 },
      { id: 'heater', name: 'Heater', direction: 'output', unit: '%', min: 0, max: 100, safeValue: 0 },
      { id: 'fan', name: 'Fan', direction: 'output', unit: '%', min: 0, max: 100, safeValue: 100 },
    ],
    async connect(context) {
      calls.push('connect');
      contexts.push(context);
      await device.connect?.();
      return {
        read: () => device.read?.() ?? { temp: 20 },
        write: async (id, value) => void (await device.write?.(id, value), calls.push(`${id}=${value}`)),
        close: () => void calls.push('close'),
      };
    },
  });
  const runner = new InstanceRunner(assignment(), {
    drivers: new Map([['oven', driver]]),
    record: (_assignment, reading) => readings.push(reading),
    statusChanged: () => {},
    log: (message) => logs.push(message),
  });
  await pass(0);
  const command = (channel_id: string, value: number) =>
    runner.command({ instance_id: 'i', channel_id, value, expires_at: now() + 2e6 });
  return { runner, device, calls, readings, logs, contexts, command };
}

const SAFE = ['heater=0', 'fan=100', 'close'];

describe('reading', () => {
  it('polls at the interval, and takes a new one without touching the device', async () => {
    const { runner, readings, calls } = await start();
    await pass(3000);
    expect([runner.report.status, readings.length]).toEqual(['connected', 4]);
    runner.update(assignment({ poll_interval_ms: 100 }));
    await pass(1000);
    expect([readings.length, calls]).toEqual([15, ['connect']]);
  });

  it('records pushed readings only while their connection lasts', async () => {
    const { readings, contexts } = await start();
    contexts[0].emit({ temp: 1 });
    contexts[0].fail(new Error('Gone.'));
    contexts[0].emit({ temp: 2 });
    expect(readings).toEqual([{ temp: 20 }, { temp: 1 }]);
  });
});

describe('a faulty driver', () => {
  it.each([
    ['throws', refuse, 'The connection was refused (connect ECONNREFUSED).'],
    ['hangs', hang, 'The device did not give a reading within 5 s.'],
    ['leaves an error uncaught', async () => (await 0, blameDriver(new Error('Stray.')), {}), 'Stray.'],
  ])('that %s shows why, and recovers without moving an output', async (_name, read, error_message) => {
    const { runner, device, calls } = await start();
    device.read = read;
    await pass(6100);
    expect(runner.report).toMatchObject({ status: 'error', error_message });
    delete device.read;
    await pass(60_000);
    expect(runner.report).toMatchObject({ status: 'connected', error_message: null });
    expect(new Set(calls)).toEqual(new Set(['connect', 'close']));
  });

  it('is retried ever less often', async () => {
    const { calls } = await start({ connect: refuse });
    await pass(20_000);
    expect(calls).toHaveLength(6);
  });

  it('has a connection closed that comes too late', async () => {
    const { calls } = await start({ connect: () => new Promise((resolve) => setTimeout(resolve, 5100)) });
    await pass(5200);
    expect(calls).toEqual(['connect', 'close']);
  });
});

describe('outputs', () => {
  it('are made safe before a new config connects', async () => {
    const { runner, calls, command } = await start();
    await command('heater', 80);
    runner.update(assignment({ port: 2 }));
    await pass(0);
    expect(calls).toEqual(['connect', 'heater=80', ...SAFE, 'connect']);
  });

  it('are made safe by a stop that is undone at once', async () => {
    const { runner, calls } = await start();
    void runner.stop();
    runner.update(assignment());
    await pass(0);
    expect(calls).toEqual(['connect', ...SAFE, 'connect']);
  });

  it('are made safe over a new connection when the old one is broken', async () => {
    const { runner, calls, contexts } = await start();
    contexts[0].fail(new Error('Gone.'));
    await pass(0);
    await runner.stop();
    expect(calls).toEqual(['connect', 'close', 'connect', ...SAFE]);
  });

  it('are made safe although one of them fails, which is logged', async () => {
    const { runner, calls, logs } = await start({ write: (id) => (id === 'heater' ? refuse() : undefined) });
    await runner.stop();
    expect(calls).toContain('fan=100');
    expect(logs).toEqual([expect.stringContaining('could not be set to their safe values')]);
  });

  it.each([
    ['heater', 101, 'takes values from 0 to 100'],
    ['temp', 1, 'is an input'],
    ['other', 1, 'has no channel'],
  ])('refuse %s = %i', async (channel, value, reason) => {
    const { calls, command } = await start();
    await expect(command(channel, value)).rejects.toThrow(reason);
    expect(calls).toEqual(['connect']);
  });

  it('ignore a command that expired behind a slow read', async () => {
    const { device, calls, command } = await start();
    device.read = () => new Promise((resolve) => setTimeout(resolve, 4000, {}));
    await pass(1000);
    await Promise.all([expect(command('heater', 80)).rejects.toThrow('expired'), pass(10_000)]);
    expect(calls).toEqual(['connect']);
  });
});
