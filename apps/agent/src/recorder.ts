import { setImmediate as nextTurn } from 'node:timers/promises';
import { type AgentSeries, type Assignment, risingFrom, type Micros } from '@labwatch/contracts';
import type { Readings } from '@labwatch/plugin-sdk';
import { clock, type Stamp } from './clock';
import type { Batch } from './spool';

/** Bounds a batch, and with it a frame, however fast a driver emits. */
const BATCH_SAMPLES = 5000;

interface OpenBatch {
  boot?: string;
  series: Map<string, AgentSeries>;
  samples: number;
}

/** Stamps readings and stores them in batches: what arrives during one write shares the next. */
export class Recorder {
  private readonly lastTimes = new Map<string, Micros>();
  private readonly waiting: OpenBatch[] = [];
  private writing?: Promise<void>;

  /** `store` must not reject. */
  constructor(
    private readonly store: (batch: Batch) => Promise<void>,
    private readonly stamp: () => Stamp = () => clock.stamp(),
  ) {}

  record({ mappings }: Pick<Assignment, 'mappings'>, readings: Readings): void {
    const stamp = this.stamp();
    for (const { channel_id, event_id } of mappings) {
      const value = readings[channel_id];
      if (value !== undefined && Number.isFinite(value)) this.add(event_id, stamp, value);
    }
  }

  async flush(): Promise<void> {
    await this.writing;
  }

  private add(event_id: string, { time, boot }: Stamp, value: number): void {
    // Event and time are a sample's identity: a repeated time would overwrite the sample before.
    const rising = risingFrom(this.lastTimes.get(event_id) ?? -Infinity, time);
    this.lastTimes.set(event_id, rising);

    let batch = this.waiting.at(-1);
    if (!batch || batch.samples >= BATCH_SAMPLES || batch.boot !== boot) {
      this.waiting.push((batch = { boot, series: new Map(), samples: 0 }));
    }
    let series = batch.series.get(event_id);
    if (!series) batch.series.set(event_id, (series = { event_id, times: [], values: [] }));
    series.times.push(rising);
    series.values.push(value);
    batch.samples++;
    this.writing ??= this.write();
  }

  private async write(): Promise<void> {
    await nextTurn();
    for (let batch; (batch = this.waiting.shift());) {
      await this.store({ boot: batch.boot, series: [...batch.series.values()] });
    }
    this.writing = undefined;
  }
}
