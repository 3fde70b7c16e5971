import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import {
  Backoff,
  type Channel,
  checkConformance,
  configSchemaOf,
  type Connection,
  defineDriver,
  openConnection,
  parseConfig,
} from '.';

const level: Channel = { id: 'level', name: 'Level', direction: 'input', unit: 'm', min: 0, max: 2 };
const pump: Channel = { id: 'pump', name: 'Pump', direction: 'output', unit: '%', min: 0, max: 100, safeValue: 10 };

const tank = (connect: () => Connection, channels = [level, pump]) =>
  defineDriver({
    id: 'tank',
    name: 'Tank',
    version: '1.0.0',
    vendor: 'Test',
    description: 'A tank.',
    config: z.object({ port: z.int().default(502) }),
    channels: () => channels,
    connect,
  });
const context = { config: {}, signal: new AbortController().signal, emit: () => {}, fail: () => {} };

describe('a config', () => {
  const driver = tank(() => ({}));

  it.each([null, '', 'null', '{"other": 1}'])('takes its defaults from %j', (json) => {
    expect(parseConfig(driver, json).data).toEqual({ port: 502, poll_interval_ms: 1000 });
  });

  it.each([
    [49, false],
    [50, true],
    [60_000, true],
    [60_001, false],
  ])('with a poll interval of %i ms is valid: %s', (ms, valid) => {
    expect(parseConfig(driver, `{"poll_interval_ms": ${ms}}`).success).toBe(valid);
  });

  it('is described as JSON Schema, common settings included', () => {
    expect(configSchemaOf(driver)).toMatchObject({
      properties: { port: { default: 502 }, poll_interval_ms: { minimum: 50 } },
    });
  });
});

describe('demo mode', () => {
  it('never connects, keeps inputs in range and reads outputs back', async () => {
    const connect = vi.fn(() => ({}));
    const demo = await openConnection(tank(connect, [{ ...level, demo: { base: 9 } }, pump]), true, context);
    expect(await demo.read?.()).toEqual({ level: 2, pump: 10 });
    await demo.write?.('pump', 0);
    expect(await demo.read?.()).toMatchObject({ pump: 0 });
    expect(connect).not.toHaveBeenCalled();
  });

  it('leaves a simulation its own behaviour', async () => {
    const simulation = { ...tank(() => ({ read: () => ({ level: 7 }) })), simulation: true };
    expect(await (await openConnection(simulation, true, context)).read?.()).toEqual({ level: 7 });
  });
});

describe('the conformance suite', () => {
  const write = () => {};
  it.each<[string, Connection, Channel[]?]>([
    ['is read but not declared', { read: () => ({ other: 1 }), write }],
    ['gave NaN', { read: () => ({ level: NaN }), write }],
    ['has no write()', {}],
    ['reads 10 when set to 100', { read: () => ({ pump: 10 }), write }],
    ['close() did not finish', { write, close: () => new Promise(() => {}) }],
    ['cannot be set to its safe value', { write }, [{ ...pump, safeValue: -1 }]],
    ['repeats an id or a name', {}, [level, level]],
    ['needs a finite min below its max', {}, [{ ...level, max: 0 }]],
  ])('reports "%s"', async (problem, connection, channels) => {
    expect(
      await checkConformance(
        tank(() => connection, channels),
        {},
        20,
      ),
    ).toEqual([expect.stringContaining(problem)]);
  });
});

it('backs off up to a limit, and starts over after an attempt that lasted', ({ onTestFinished }) => {
  vi.useFakeTimers({ toFake: ['performance'] });
  vi.spyOn(Math, 'random').mockReturnValue(1);
  onTestFinished(() => void vi.useRealTimers().restoreAllMocks());
  const backoff = new Backoff(100, 500);
  expect(Array.from({ length: 5 }, () => backoff.nextDelay())).toEqual([100, 200, 400, 500, 500]);
  vi.advanceTimersByTime(1000);
  expect(backoff.nextDelay()).toBe(100);
});
