import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import type { Micros } from '@labwatch/contracts';
import type { SampleBatch } from '@labwatch/timeseries';
import { EventCatalog } from '../../events/event-catalog';
import { Outbox, type Outgoing } from '../../outbox/outbox';
import { Background, pause } from '../../platform/background';
import { Postgres } from '../../platform/database/postgres';
import { Wakeup } from '../../platform/wakeup';
import { IngestLog } from '../../store/ingest-log';
import { Relay } from '../delivery/relay';
import { Subscriptions } from '../subscriptions';

const INTERVAL_MS = 5000;
const TICK_MS = 100;
const IDLE_MS = 60_000;

interface Reading {
  key: number;
  time: Micros;
  value: number;
  sentAt: number;
}

/** Sends each event's newest sample as `sensor.reading`: the first at once, and then one every 5 s at most. */
@Injectable()
export class ReadingSource implements OnApplicationBootstrap {
  private readonly newest = new Map<number, Reading>();
  private readonly unsent = new Set<Reading>();
  private readonly wakeup = new Wakeup();

  constructor(
    private readonly log: IngestLog,
    private readonly catalog: EventCatalog,
    private readonly outbox: Outbox,
    private readonly relay: Relay,
    private readonly subscriptions: Subscriptions,
    private readonly postgres: Postgres,
    private readonly background: Background,
  ) {}

  onApplicationBootstrap(): void {
    this.log.follow((batch) => {
      if (this.relay.isLeading && this.subscriptions.has('sensor.reading')) this.note(batch);
    });
    this.background.repeat('Sending readings', async (signal) => {
      if (this.unsent.size === 0) await this.wakeup.wait(IDLE_MS, signal);
      await this.sendDue();
      await pause(TICK_MS, signal);
    });
  }

  private note({ keys, times, values }: SampleBatch): void {
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index];
      let reading = this.newest.get(key);
      if (!reading) this.newest.set(key, (reading = { key, time: -Infinity, value: NaN, sentAt: -Infinity }));
      // NaN marks a deletion.
      if (times[index] <= reading.time || Number.isNaN(values[index])) continue;
      reading.time = times[index];
      reading.value = values[index];
      this.unsent.add(reading);
    }
    this.wakeup.wake();
  }

  private async sendDue(): Promise<void> {
    if (this.unsent.size === 0) return;
    const { byKey } = await this.catalog.get();
    const now = performance.now();
    const notices: Outgoing[] = [];
    for (const reading of this.unsent) {
      if (now - reading.sentAt < INTERVAL_MS) continue;
      reading.sentAt = now;
      this.unsent.delete(reading);
      const event = byKey.get(reading.key);
      if (!event) continue;
      const body = { sensor: event.id, sensor_name: event.name, unit: event.unit, value: reading.value };
      notices.push({ type: 'sensor.reading', time: reading.time, body, orderKey: `reading ${event.id}` });
    }
    await this.outbox.add(this.postgres.pool, notices);
  }
}
