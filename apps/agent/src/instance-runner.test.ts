import type { AgentMove, Assignment } from '@labwatch/contracts';
import { type Connection, defineDriver, type DriverContext, type Readings } from '@labwatch/plugin-sdk';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { now } from './clock';
import { InstanceRunner } from './instance-runner';
import { OutputJournal } from './output-journal';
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
async function start(overrides: Connection & { connect?: () => Promise<unknown> } = {}, config = {}, saved?: string) {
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
  const world = { linked: true, disk: saved, moves: [] as AgentMove[] };
  const store = async (json: string) => void (world.disk = json);
  const journal = new OutputJournal(store, () => {}, saved ? JSON.parse(saved) : undefined);
  journal.tell = (moves) => void world.moves.push(...moves);
  const runner = new InstanceRunner(assignment(config), {
    journal,
    isLinked: () => world.linked,
    drivers: new Map([['oven', driver]]),
    record: (_assignment, reading) => readings.push(reading),
    statusChanged: () => {},
    log: (message) => logs.push(message),
  });
  await pass(0);
  const command = (channel_id: string, value: number, hold_seconds: number | null = null) =>
    runner.command({ instance_id: 'i', channel_id, value, hold_seconds, expires_at: now() + 2e6 });
  const interlock = (value?: number) => {
    const held = { instance_id: 'i', channel_id: 'heater', alarm_id: 'a', rule_name: 'Too hot' };
    runner.setInterlocks(value === undefined ? [] : [{ ...held, value }]);
    return pass(0);
  };
  const link = (linked: boolean) => ((world.linked = linked), runner.linkChanged());
  const writes = () => calls.filter((call) => call.includes('='));
  return { runner, device, calls, readings, logs, contexts, command, interlock, link, writes, world };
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

describe('a command', () => {
  it('gives what the device reads back, and nothing if it does not', async () => {
    const { command, device } = await start({ read: () => ({ heater: 79 }) });
    expect(await command('heater', 80)).toMatchObject({ observed: 79 });
    device.read = refuse;
    expect(await command('heater', 70)).toMatchObject({ observed: null });
  });
});

describe('a timed hold', () => {
  it('ends on time without the server, across a reconnect and a change of the wall clock', async () => {
    const { command, contexts, link, writes } = await start({}, { poll_interval_ms: 60_000 });
    await command('heater', 80, 10);
    link(false);
    contexts[0].fail(new Error('Gone.'));
    vi.setSystemTime(Date.now() + 3.6e6);
    await pass(9999);
    expect(writes()).toEqual(['heater=80']);
    await pass(1);
    expect(writes()).toEqual(['heater=80', 'heater=0']);
  });

  it('that runs out while the device is away ends when it is back', async () => {
    const { command, contexts, device, writes } = await start();
    await command('heater', 80, 10);
    device.connect = refuse;
    contexts[0].fail(new Error('Gone.'));
    await pass(60_000);
    delete device.connect;
    await pass(30_000);
    expect(writes()).toEqual(['heater=80', 'heater=0']);
  });

  it('is ended again and again until the write works, and the failure is recorded once', async () => {
    const { command, device, world } = await start();
    await command('heater', 80, 1);
    device.write = refuse;
    await pass(10_000);
    delete device.write;
    await pass(1000);
    expect(world.moves.map(({ error }) => error)).toEqual([expect.stringContaining('refused'), null]);
  });

  it('is replaced by the next command', async () => {
    const { command, writes } = await start();
    await command('heater', 80, 10);
    await command('heater', 30);
    await pass(20_000);
    expect(writes()).toEqual(['heater=80', 'heater=30']);
  });

  it('ends at once if its write fails, since the device may have taken it', async () => {
    const { command, writes } = await start({ write: (_id, value) => (value === 80 ? refuse() : undefined) });
    await expect(command('heater', 80, 10)).rejects.toThrow();
    await pass(0);
    expect(writes()).toEqual(['heater=0']);
  });

  it('is ended by the next agent if this one is killed', async () => {
    const { command, world } = await start();
    await command('heater', 80, 10);
    const next = await start({}, {}, world.disk);
    expect(next.writes()).toEqual(['heater=0']);
    expect((await start({}, {}, next.world.disk)).writes()).toEqual([]);
  });
});

describe('an interlock', () => {
  it('outranks commands and timed holds, and moves nothing when it ends', async () => {
    const { command, interlock, writes } = await start();
    await command('heater', 80, 10);
    await interlock(5);
    await interlock(5);
    await expect(command('heater', 90, 1)).rejects.toThrow('held by the rule "Too hot"');
    await interlock();
    await pass(20_000);
    expect(writes()).toEqual(['heater=80', 'heater=5']);
  });

  it('is applied again after a reconnect, and when something else moves the output', async () => {
    let heater = 50;
    const { contexts, interlock, writes } = await start({
      read: () => ({ heater }),
      write: (_id, value) => void (heater = value),
    });
    await interlock(5);
    contexts[0].fail(new Error('Gone.'));
    await pass(5000);
    expect(writes()).toHaveLength(2);
    heater = 60;
    await pass(5000);
    expect([heater, writes().length]).toEqual([5, 3]);
  });
});

describe('a lost link', () => {
  it('leaves the outputs alone by default', async () => {
    const { link, writes } = await start();
    link(false);
    await pass(60_000);
    expect(writes()).toEqual([]);
  });

  it('makes outputs safe once it has lasted the set time, except those that an interlock holds', async () => {
    const { link, interlock, writes } = await start({}, { safe_after_link_loss_seconds: 10 });
    await interlock(5);
    for (const linked of [false, true, false]) {
      link(linked);
      await pass(9000);
    }
    expect(writes()).toEqual(['heater=5']);
    link(false);
    await pass(60_000);
    expect(writes()).toEqual(['heater=5', 'fan=100']);
  });
});
