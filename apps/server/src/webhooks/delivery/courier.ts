import { randomInt } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { Injectable, Logger, type OnApplicationBootstrap } from '@nestjs/common';
import type { Client } from 'pg';
import { Background, pause } from '../../platform/background';
import { Config } from '../../platform/config/config';
import { messageOf } from '../../platform/database/database-errors';
import { Postgres } from '../../platform/database/postgres';
import { JobQueue } from '../../platform/queue/job-queue';
import { Wakeup } from '../../platform/wakeup';
import { Subscriptions } from '../subscriptions';
import { Attempts } from './attempts';
import { holdCourierLock } from './delivery-queries';

const KEEP_ALIVE_MS = 10_000;
/** How long a shutdown waits for replies, so that an ordinary restart sends nothing twice. */
const GRACE_MS = 3000;

/** Lasts as long as the connection whose lock shows the other servers that this one lives. */
interface Shift {
  key: number;
  queue: JobQueue;
  running: Set<Promise<void>>;
  cutOff: AbortController;
}

/** This server's worker on the delivery queue. It starts with the first webhook, and costs nothing before. */
@Injectable()
export class Courier implements OnApplicationBootstrap {
  private readonly logger = new Logger('Webhooks');
  private readonly wakeup = new Wakeup();
  private shift?: Shift;

  constructor(
    private readonly attempts: Attempts,
    private readonly subscriptions: Subscriptions,
    private readonly postgres: Postgres,
    private readonly background: Background,
    private readonly config: Config,
  ) {}

  onApplicationBootstrap(): void {
    this.subscriptions.onRefresh(this.wakeup.wake);
    this.background.repeat('Sending webhooks', (stop) =>
      this.subscriptions.isEmpty
        ? this.wakeup.wait(KEEP_ALIVE_MS, stop)
        : this.postgres.withSession((client, signal) => this.work(client, signal), stop),
    );
  }

  get isOnDuty(): boolean {
    return this.shift !== undefined;
  }

  get hasQueue(): boolean {
    return this.shift?.queue.isAvailable ?? false;
  }

  /** Gives the deliveries to whichever server is free. An alarm does not wait for a queue that is away. */
  enqueue(ids: string[]): void {
    void this.shift?.queue.add(ids).then((taken) => taken || this.sendDirectly(ids));
  }

  sendDirectly(ids: string[]): void {
    for (const id of ids) void this.attempt(id);
  }

  private async work(client: Client, signal: AbortSignal): Promise<void> {
    const key = randomInt(2 ** 31);
    await holdCourierLock(client, key);
    const queue = await JobQueue.open(this.config, 'webhooks', (id) => this.attempt(id));
    const shift: Shift = { key, queue, running: new Set(), cutOff: new AbortController() };
    setMaxListeners(0, shift.cutOff.signal);
    this.shift = shift;
    try {
      while (!signal.aborted) {
        await client.query('SELECT 1');
        await pause(KEEP_ALIVE_MS, signal);
      }
    } finally {
      this.shift = undefined;
      await Promise.race([Promise.all(shift.running), delay(GRACE_MS)]);
      shift.cutOff.abort();
      await queue.close();
    }
  }

  private async attempt(id: string): Promise<void> {
    if (!this.shift) return;
    const { key, running, cutOff } = this.shift;
    const attempt = this.attempts
      .make(id, key, cutOff.signal)
      .catch((error: unknown) => this.logger.warn(`A delivery was interrupted: ${messageOf(error)}`));
    running.add(attempt);
    await attempt;
    running.delete(attempt);
  }
}
