import type { Direction } from '@labwatch/contracts';

/** What an input looks like in demo mode. Whatever is left out follows from the channel's range. */
export interface DemoProfile {
  shape?: 'sine' | 'sawtooth' | 'square';
  base?: number;
  amplitude?: number;
  periodSeconds?: number;
  noise?: number;
}

export interface Channel {
  id: string;
  name: string;
  direction: Direction;
  unit: string;
  /** The range scales gauges and bounds commands. A reading outside it is kept. */
  min: number;
  max: number;
  /** Written when the instance stops. An output without one is left as it is. */
  safeValue?: number;
  demo?: DemoProfile;
}

export const isOutput = ({ direction }: { direction: Direction }): boolean => direction !== 'input';

/** Says why a channel must not be set to this value, or gives undefined if it may. */
export function commandProblem(channel: Channel, value: number): string | undefined {
  if (!isOutput(channel)) return `${channel.name} is an input and cannot be set.`;
  if (value >= channel.min && value <= channel.max) return undefined;
  return `${channel.name} takes values from ${channel.min} to ${channel.max}, not ${value}.`;
}

/** Whether a reading shows an output at this value. A device may round it, by up to 1 % of the range. */
export const readsAs = ({ min, max }: Pick<Channel, 'min' | 'max'>, reading: number, value: number): boolean =>
  Math.abs(reading - value) <= (max - min) / 100;
