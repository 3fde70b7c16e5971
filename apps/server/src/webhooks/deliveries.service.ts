import { randomUUID } from 'node:crypto';
import { ConflictException, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import type { Delivery, DeliveryQuery, Page, Status, WebhookTestRequest } from '@labwatch/contracts';
import { Background } from '../platform/background';
import { defined, findOr404, findPage } from '../platform/database/records';
import { done } from '../platform/http/replies';
import { DeliveryEntity, presentDelivery } from './delivery.entity';
import { Sender } from './delivery/sender';
import { examplePayloads } from './messages/examples';
import { Subscriptions } from './subscriptions';
import { WebhookEntity } from './webhook.entity';
import { WebhooksService } from './webhooks.service';

const PURGE_INTERVAL_MS = 3_600_000;

/** The delivery log, and what an admin does from it. */
@Injectable()
export class DeliveriesService implements OnApplicationBootstrap {
  constructor(
    @InjectRepository(DeliveryEntity) private readonly deliveries: Repository<DeliveryEntity>,
    private readonly webhooks: WebhooksService,
    private readonly sender: Sender,
    private readonly subscriptions: Subscriptions,
    private readonly background: Background,
  ) {}

  onApplicationBootstrap(): void {
    this.background.every(PURGE_INTERVAL_MS, 'Removing old deliveries', async () => {
      await this.deliveries.query(
        `DELETE FROM webhook_deliveries WHERE next_attempt_on IS NULL AND created_on < now() - interval '28 days'`,
      );
    });
  }

  async list(query: DeliveryQuery, webhook_id?: string): Promise<Page<Delivery>> {
    if (webhook_id !== undefined) await this.webhooks.find(webhook_id);
    const where = defined({ webhook_id, status: query.status });
    return findPage(this.deliveries, query, { where, order: { position: 'DESC' } }, presentDelivery);
  }

  async retry(webhook_id: string, id: string): Promise<Status> {
    const { enabled } = await this.webhooks.find(webhook_id);
    await findOr404(this.deliveries, 'delivery', id, { webhook_id });
    if (!enabled) throw new ConflictException('The webhook is disabled. Enable it first.');
    const [, changed] = await this.deliveries.query<[unknown, number]>(
      `UPDATE webhook_deliveries SET status = 'pending', next_attempt_on = now()
       WHERE id = $1 AND status IN ('failed', 'dead_letter')`,
      [id],
    );
    if (changed === 0) throw new ConflictException('Only a failed delivery or a dead letter can be retried.');
    await this.deliveries.manager.update(WebhookEntity, webhook_id, { held_until: null });
    await this.subscriptions.changed();
    return done('The delivery is tried again.');
  }

  /** Goes past the queue, because the admin waits for the outcome. */
  async test(webhook_id: string, { event_type }: WebhookTestRequest): Promise<Delivery> {
    const webhook = await this.webhooks.find(webhook_id);
    const id = randomUUID();
    const payload = { ...examplePayloads(event_type ?? webhook.events[0])[0], test: true };
    const { delivered, error, code } = await this.sender.send(webhook, id, payload);
    const status = delivered ? 'delivered' : 'dead_letter';
    await this.deliveries.manager.transaction(async (manager) => {
      const now = new Date();
      await manager.update(WebhookEntity, webhook_id, { last_status: status, last_error: error, last_attempt_on: now });
      await manager.query(
        `INSERT INTO webhook_deliveries
           (id, webhook_id, event_type, payload, status, attempts, last_error, response_code, delivered_on)
         VALUES ($1, $2, $3, $4, $5, 1, $6, $7, $8)`,
        [id, webhook_id, payload.type, JSON.stringify(payload), status, error, code, delivered ? now : null],
      );
    });
    return presentDelivery(await findOr404(this.deliveries, 'delivery', id));
  }
}
