import { type Channel, isOutput } from './channel';
import type { Connection, Driver, DriverContext, Readings } from './driver';

const WAVES = {
  sine: (phase: number) => Math.sin(2 * Math.PI * phase),
  sawtooth: (phase: number) => 2 * phase - 1,
  square: (phase: number) => (phase < 0.5 ? 1 : -1),
};

function demoValue({ min, max, demo = {} }: Channel, seconds: number): number {
  const { shape = 'sine', base = (min + max) / 2, amplitude = (max - min) / 4, periodSeconds = 60 } = demo;
  const { noise = amplitude / 20 } = demo;
  const value = base + amplitude * WAVES[shape]((seconds / periodSeconds) % 1) + noise * (2 * Math.random() - 1);
  return Math.min(max, Math.max(min, Number(value.toPrecision(5))));
}

/** Stands in for a device: inputs follow their profile, and outputs read back what was written. */
function demoConnection(channels: Channel[]): Connection {
  const outputs = new Map(channels.filter(isOutput).map(({ id, safeValue, min }) => [id, safeValue ?? min]));
  return {
    read: (): Readings =>
      Object.fromEntries(
        channels.map((channel) => [channel.id, outputs.get(channel.id) ?? demoValue(channel, Date.now() / 1000)]),
      ),
    write: (channelId, value): void => void outputs.set(channelId, value),
  };
}

/** In demo mode only a simulation's own `connect` is called, so no hardware is ever touched. */
export async function openConnection(
  driver: Driver,
  demoMode: boolean,
  context: DriverContext<Record<string, unknown>>,
): Promise<Connection> {
  if (demoMode && !driver.simulation) return demoConnection(driver.channels(context.config));
  return driver.connect?.(context) ?? {};
}
