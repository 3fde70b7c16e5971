import { elapsedMs, verify } from './measure';
import { Body, type Format, type Walks } from './walks';

export const CHANNELS = 500;

/** A way into a system. */
export interface Sink {
  format: Format;
  /** Resolves once the system has acknowledged the body. */
  write(body: Buffer): Promise<unknown>;
  /** How many samples the system says it holds. */
  count(): Promise<number>;
}

export interface Load {
  /** Stops after this long. */
  seconds?: number;
  /** Stops when the walks have given this many in all. */
  samples?: number;
  perRequest?: number;
  connections?: number;
}

/** Writes as fast as the sink acknowledges, checks that it holds every sample, and gives samples a second. */
export async function load(sink: Sink, walks: Walks, options: Load): Promise<number> {
  const { seconds = Infinity, samples = Infinity, perRequest = 5000, connections = 4 } = options;
  const bodies = Array.from({ length: connections }, () => new Body(sink.format, walks.channels, perRequest));
  const before = walks.samples;
  const deadline = performance.now() + seconds * 1000;
  const keepWriting = async (body: Body): Promise<void> => {
    while (walks.samples < samples && performance.now() < deadline) await sink.write(walks.fill(body));
  };
  const ms = await elapsedMs(() => Promise.all(bodies.map(keepWriting)));
  verify('Stored samples', await sink.count(), walks.samples);
  return (walks.samples - before) / (ms / 1000);
}

/** Writes one sample of each channel, which is when a system creates them. */
export async function createChannels(sink: Sink, walks: Walks): Promise<void> {
  await sink.write(walks.fill(new Body(sink.format, walks.channels, walks.channels)));
}

/** The rate of a load whose channels are created before the clock starts. */
export async function sustainedRate(sink: Sink, walks: Walks, seconds: number): Promise<number> {
  await createChannels(sink, walks);
  return load(sink, walks, { seconds });
}
