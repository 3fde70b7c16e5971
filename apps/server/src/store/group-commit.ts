import { setTimeout as delay } from 'node:timers/promises';
import { Injectable, ServiceUnavailableException } from '@nestjs/common';
import type { SampleBatch } from '@labwatch/timeseries';
import { IngestLog } from './ingest-log';

/** Past this the log's cache would outgrow its memory, so writers wait for the fold. */
export const MAX_BACKLOG_SAMPLES = 3_000_000;
const MAX_QUEUED_SAMPLES = 1_000_000;
const MAX_QUEUED_WRITES = 10_000;
const SAMPLES_PER_COMMIT = 100_000;
const MAX_WAIT_MS = 10_000;
const RECHECK_MS = 20;

interface Write {
  batch: SampleBatch;
  queuedAt: number;
  resolve(): void;
  reject(error: unknown): void;
}

const overloaded = (): Error =>
  new ServiceUnavailableException('Samples arrive faster than they can be stored. Send these again shortly.');

/** Commits all the writes that arrived during the previous commit as one log entry, in their order. */
@Injectable()
export class GroupCommit {
  private readonly queue: Write[] = [];
  private queuedSamples = 0;
  private draining = false;

  constructor(private readonly log: IngestLog) {}

  write(batch: SampleBatch): Promise<void> {
    if (batch.keys.length === 0) return Promise.resolve();
    if (this.queuedSamples >= MAX_QUEUED_SAMPLES || this.queue.length >= MAX_QUEUED_WRITES) {
      return Promise.reject(overloaded());
    }
    return new Promise((resolve, reject) => {
      this.queue.push({ batch, queuedAt: performance.now(), resolve, reject });
      this.queuedSamples += batch.keys.length;
      if (!this.draining) void this.drain();
    });
  }

  private async drain(): Promise<void> {
    this.draining = true;
    while (this.queue.length > 0) {
      if (this.log.backlog.samples < MAX_BACKLOG_SAMPLES) await this.commitNext();
      else await this.waitForFold();
    }
    this.draining = false;
  }

  private async commitNext(): Promise<void> {
    const writes = this.takeWhile((_, taken) => taken < SAMPLES_PER_COMMIT);
    try {
      await this.log.append(writes.map(({ batch }) => batch));
      for (const write of writes) write.resolve();
    } catch (error) {
      for (const write of writes) write.reject(error);
    }
  }

  private async waitForFold(): Promise<void> {
    await delay(RECHECK_MS);
    const deadline = performance.now() - MAX_WAIT_MS;
    for (const write of this.takeWhile(({ queuedAt }) => queuedAt < deadline)) write.reject(overloaded());
  }

  private takeWhile(wanted: (write: Write, samplesTaken: number) => boolean): Write[] {
    let count = 0;
    let samples = 0;
    while (count < this.queue.length && wanted(this.queue[count], samples))
      samples += this.queue[count++].batch.keys.length;
    this.queuedSamples -= samples;
    return this.queue.splice(0, count);
  }
}
