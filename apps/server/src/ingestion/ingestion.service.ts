import { Injectable } from '@nestjs/common';
import { risingFrom, type Micros } from '@labwatch/contracts';
import type { SampleBatch } from '@labwatch/timeseries';
import { EventCatalog } from '../events/event-catalog';
import { Clock } from '../platform/clock';
import { SampleStore } from '../store/sample-store';
import { DiskGuard } from './disk-guard';
import { Intake } from './intake';

@Injectable()
export class IngestionService {
  private readonly lastStamps = new Map<number, Micros>();

  constructor(
    private readonly catalog: EventCatalog,
    private readonly samples: SampleStore,
    private readonly disk: DiskGuard,
    private readonly clock: Clock,
  ) {}

  /** Starts a write of about `expected` samples. Those without a time of their own get `receivedAt`. */
  async open(expected: number, receivedAt: Micros = this.clock.now()): Promise<Intake> {
    return new Intake(
      { catalog: await this.catalog.get(), receivedAt, stamp: this.stamp, store: this.store },
      expected,
    );
  }

  private readonly stamp = (key: number, receivedAt: Micros): Micros => {
    const time = risingFrom(this.lastStamps.get(key) ?? 0, receivedAt);
    this.lastStamps.set(key, time);
    // An experiment that is stopped next must end after this sample.
    this.clock.advanceTo(time);
    return time;
  };

  private readonly store = async (batch: SampleBatch): Promise<void> => {
    this.disk.requireRoom();
    await this.samples.write(batch);
  };
}
