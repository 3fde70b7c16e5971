import { DRIVER_TIMEOUT_MS, MappingCreate } from '@labwatch/contracts';
import { z } from 'zod';
import { type Channel, commandProblem, isOutput } from './channel';
import { openConnection } from './demo';
import { configSchemaOf, type Driver, type DriverConfig, type Readings } from './driver';
import { withTimeout } from './timing';

/**
 * Lists the ways in which a driver breaks its contract; a sound one gives an empty list.
 * It connects with `settings` and moves every output, so point it at a simulator and never at a live rig.
 */
export async function checkConformance(
  driver: Driver,
  settings: object = {},
  timeoutMs = DRIVER_TIMEOUT_MS,
): Promise<string[]> {
  const config = driver.config.safeParse(settings);
  if (!config.success) return [`The config is refused: ${z.prettifyError(config.error)}`];
  const channels = driver.channels(config.data);
  const problems = new Set(declarationProblems(driver, channels));
  if (!driver.connect && channels.length > 0) problems.add('It declares channels but has no connect().');
  if (problems.size > 0) return [...problems];

  const report = (problem: unknown): void =>
    void problems.add(problem instanceof Error ? problem.message : String(problem));
  for (const demoMode of [true, false]) await exercise(driver, config.data, demoMode, timeoutMs, report).catch(report);
  return [...problems];
}

/** The part of the contract that can be checked without running the driver. */
export const declarationProblems = (driver: Driver, channels: Channel[]): string[] => [
  ...manifestProblems(driver),
  ...channels.flatMap(channelProblems),
];

function* manifestProblems(driver: Driver): Generator<string> {
  if (!/^[a-z][a-z0-9_-]{0,99}$/.test(driver.id)) yield 'The id must be lower-case letters, digits, "_" and "-".';
  if (!/^\d+\.\d+\.\d+/.test(driver.version)) yield 'The version must have the form x.y.z.';
  for (const field of ['name', 'vendor', 'description'] as const) {
    if (!driver[field].trim()) yield `The ${field} is empty.`;
  }
  try {
    configSchemaOf(driver);
  } catch {
    yield 'The config cannot be written as JSON Schema, so no form can be drawn for it.';
  }
}

function channelProblems(channel: Channel, index: number, all: Channel[]): string[] {
  const { id, name, direction, unit, min, max, safeValue } = channel;
  const earlier = all.slice(0, index);
  const rules: [holds: boolean, otherwise: string][] = [
    [MappingCreate.safeParse({ channel_id: id, channel_name: name, direction, unit }).success, 'cannot be stored'],
    [!earlier.some((other) => other.id === id || other.name === name), 'repeats an id or a name'],
    [Number.isFinite(min) && Number.isFinite(max) && min < max, 'needs a finite min below its max'],
    [safeValue === undefined || !commandProblem(channel, safeValue), 'cannot be set to its safe value'],
  ];
  return rules.filter(([holds]) => !holds).map(([, otherwise]) => `Channel "${id}" ${otherwise}.`);
}

async function exercise(
  driver: Driver,
  config: DriverConfig,
  demoMode: boolean,
  timeoutMs: number,
  report: (problem: unknown) => void,
): Promise<void> {
  const channels = driver.channels(config);
  const finish = <Value>(call: string, work: Value | Promise<Value>): Promise<Value> =>
    withTimeout(work, timeoutMs, `${call}() did not finish.`);
  const emit = (readings: Readings = {}): Readings => {
    for (const [id, value] of Object.entries(readings)) {
      if (!channels.some((channel) => channel.id === id)) report(`Channel "${id}" is read but not declared.`);
      if (value !== undefined && !Number.isFinite(value)) report(`Channel "${id}" gave ${value}.`);
    }
    return readings;
  };

  const done = new AbortController();
  try {
    const context = { config, signal: done.signal, emit, fail: report };
    const connection = await finish('connect', openConnection(driver, demoMode, context));
    try {
      emit(await finish('read', connection.read?.()));
      const problem = connection.problem?.();
      if (problem) report(problem);
      for (const { id, min, max, safeValue } of channels.filter(isOutput)) {
        if (!connection.write) throw new Error('It declares outputs but has no write().');
        for (const value of [max, safeValue ?? min]) {
          await finish('write', connection.write(id, value));
          const readBack = emit(await finish('read', connection.read?.()))[id] ?? value;
          // A device may round a value to its own resolution.
          if (Math.abs(readBack - value) > (max - min) / 100)
            report(`Channel "${id}" reads ${readBack} when set to ${value}.`);
        }
      }
    } finally {
      await finish('close', connection.close?.());
    }
  } finally {
    done.abort();
  }
}
