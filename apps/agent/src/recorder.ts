import { setImmediate as nextTurn } from 'node:timers/promises';
import type { AgentSeries, Assignment, Micros } from '@labwatch/contracts';
import type { Readings } from '@labwatch/plugin-sdk';
import { now } from './clock';

/** Bounds a batch, and with it a frame, however fast a driver emits. */
const BATCH_SAMPLES = 5000;

interface Batch {
  series: Map<string, AgentSeries>;
  samples: number;
}

/** Stamps readings and stores them in batches: what arrives during one write shares the next. */
export class Recorder {
  private readonly lastTimes = new Map<string, Micros>();
  private readonly waiting: Batch[] = [];
  private writing?: Promise<void>;

  /** `store` must not reject. */
  constructor(
    private readonly store: (series: AgentSeries[]) => Promise<void>,
    private readonly clock: () => Micros = now,
  ) {}

  record({ id, mappings }: Pick<Assignment, 'id' | 'mappings'>, readings: Readings): void {
    const time = this.clock();
    for (const { channel_id, event_id } of mappings) {
      const value = readings[channel_id];
      if (value !== undefined && Number.isFinite(value)) this.add(id, event_id, time, value);
    }
  }

  async flush(): Promise<void> {
    await this.writing;
  }

  private add(instance_id: string, event_id: string, time: Micros, value: number): void {
    // Event and time are a sample's identity: a repeated time would overwrite the sample before.
    const stamp = Math.max(time, (this.lastTimes.get(event_id) ?? -Infinity) + 1);
    this.lastTimes.set(event_id, stamp);

    let batch = this.waiting.at(-1);
    if (!batch || batch.samples >= BATCH_SAMPLES) this.waiting.push((batch = { series: new Map(), samples: 0 }));
    const key = `${instance_id} ${event_id}`;
    let series = batch.series.get(key);
    if (!series) batch.series.set(key, (series = { instance_id, event_id, times: [], values: [] }));
    series.times.push(stamp);
    series.values.push(value);
    batch.samples++;
    this.writing ??= this.write();
  }

  private async write(): Promise<void> {
    await nextTurn();
    for (let batch; (batch = this.waiting.shift());) await this.store([...batch.series.values()]);
    this.writing = undefined;
  }
}
