import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { LogsService } from '../../logs/logs.service';
import { pause } from '../../platform/background';
import { Config } from '../../platform/config/config';
import { isDatabaseAway } from '../../platform/database/database-errors';
import { Postgres } from '../../platform/database/postgres';
import { Subscriptions } from '../subscriptions';
import { labelOf, WebhookEntity } from '../webhook.entity';
import { finish, start } from './delivery-queries';
import { GONE, verdictOn } from './outcome';
import { Sender } from './sender';

const RETRY_MS = 500;
const GONE_REASON = 'The receiver answered 410 Gone.';

/** Takes up one queued delivery, sends it, and records what came of it. */
@Injectable()
export class Attempts {
  constructor(
    @InjectRepository(WebhookEntity) private readonly webhooks: Repository<WebhookEntity>,
    private readonly sender: Sender,
    private readonly subscriptions: Subscriptions,
    private readonly logs: LogsService,
    private readonly postgres: Postgres,
    private readonly config: Config,
  ) {}

  async make(id: string, courier: number, signal: AbortSignal): Promise<void> {
    const delivery = await start(this.postgres.pool, id, courier);
    if (!delivery) return;
    const webhook = await persist(() => this.webhooks.findOneBy({ id: delivery.webhook_id }), signal);
    if (!webhook) return;
    const outcome = await this.sender.send(webhook, id, delivery.payload, signal);
    // The receiver is not at fault for a shutdown. The attempt is made again, and is not counted.
    if (signal.aborted) return;

    const verdict = verdictOn(outcome, delivery.attempts, this.config.settings.WEBHOOK_RETRY_SECONDS);
    const disabledReason = outcome.code === GONE ? GONE_REASON : null;
    await persist(() => finish(this.postgres.pool, delivery, outcome, verdict, disabledReason), signal);
    if (disabledReason) {
      await this.subscriptions.changed();
      await this.logs.write(`The webhook "${labelOf(webhook)}" was disabled. ${disabledReason}`, 'error');
    } else if (verdict.status === 'dead_letter' && delivery.payload.type !== 'sensor.reading') {
      await this.logs.write(
        `The webhook "${labelOf(webhook)}" never took a notice of ${delivery.payload.type}.`,
        'error',
      );
    }
  }
}

/** Giving up would leave the delivery marked as running, and then have it sent twice. */
async function persist<T>(query: () => Promise<T>, signal: AbortSignal): Promise<T> {
  for (;;) {
    try {
      return await query();
    } catch (error) {
      if (signal.aborted || !isDatabaseAway(error)) throw error;
      await pause(RETRY_MS, signal);
    }
  }
}
