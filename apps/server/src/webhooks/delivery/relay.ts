import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import type { Client } from 'pg';
import { OUTBOX_CHANNEL } from '../../outbox/outbox';
import { Leadership } from '../../platform/database/leadership';
import { Wakeup } from '../../platform/wakeup';
import { Subscriptions } from '../subscriptions';
import { Courier } from './courier';
import { FAN_OUT_BATCH, fanOut, findDue, findUnstarted, markQueued, reopenAbandoned } from './delivery-queries';
import { TokenBucket } from './token-bucket';

/** Finds retries that have become due, and tokens that have come back. Anything new wakes the relay at once. */
const TICK_MS = 500;
const IDLE_MS = 10_000;

/** On one server at a time: turns the outbox into deliveries, and queues those whose turn has come. */
@Injectable()
export class Relay implements OnApplicationBootstrap {
  isLeading = false;
  private readonly wakeup = new Wakeup();
  private readonly buckets = new Map<string, TokenBucket>();
  private recoveredAt = -Infinity;

  constructor(
    private readonly courier: Courier,
    private readonly subscriptions: Subscriptions,
    private readonly leadership: Leadership,
  ) {}

  onApplicationBootstrap(): void {
    this.subscriptions.onRefresh(this.wakeup.wake);
    this.leadership.lead('Relaying notices', async (client, signal) => {
      client.on('notification', this.wakeup.wake);
      // Nothing is sent until the start of its attempt is on disk, and that flushes these earlier commits too.
      await client.query(`SET synchronous_commit = off; LISTEN ${OUTBOX_CHANNEL}`);
      this.isLeading = true;
      try {
        while (!signal.aborted) {
          await this.step(client);
          await this.wakeup.wait(this.subscriptions.isEmpty ? IDLE_MS : TICK_MS, signal);
        }
      } finally {
        this.isLeading = false;
      }
    });
  }

  private async step(client: Client): Promise<void> {
    if ((await fanOut(client)) === FAN_OUT_BATCH) this.wakeup.wake();
    if (!this.courier.isOnDuty) return;
    if (performance.now() - this.recoveredAt >= TICK_MS) {
      this.recoveredAt = performance.now();
      await reopenAbandoned(client);
      this.courier.sendDirectly(await findUnstarted(client));
    }
    await this.dispatch(client);
  }

  private async dispatch(client: Client): Promise<void> {
    const now = performance.now();
    const exhausted = [...this.buckets].filter(([, bucket]) => !bucket.has(false, now)).map(([id]) => id);
    const due = await findDue(client, exhausted);
    const ids = due
      .filter(({ webhook_id, routine }) => this.bucketOf(webhook_id).take(routine, now))
      .map(({ id }) => id);
    if (ids.length === 0) return;
    await markQueued(client, ids);
    this.courier.enqueue(ids);
  }

  private bucketOf(webhookId: string): TokenBucket {
    const bucket = this.buckets.get(webhookId) ?? new TokenBucket();
    this.buckets.set(webhookId, bucket);
    return bucket;
  }
}
