import { Injectable, type OnModuleInit } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Config } from '../platform/config/config';
import { HealthChecks, type Finding } from '../platform/health-checks';
import { Courier } from './delivery/courier';
import { WebhookSecrets } from './webhook-secrets';
import { WebhookEntity } from './webhook.entity';
import { WebhooksService } from './webhooks.service';

const warning = (message: string): Finding => ({ status: 'warning', message });

/** It names no webhook, because every user may read the health and only admins the webhooks. */
@Injectable()
export class WebhooksHealth implements OnModuleInit {
  constructor(
    @InjectRepository(WebhookEntity) private readonly webhooks: Repository<WebhookEntity>,
    private readonly service: WebhooksService,
    private readonly secrets: WebhookSecrets,
    private readonly courier: Courier,
    private readonly checks: HealthChecks,
    private readonly config: Config,
  ) {}

  onModuleInit(): void {
    this.checks.register('webhooks', () => this.check());
  }

  private async check(): Promise<Finding> {
    const all = await this.webhooks.find();
    const enabled = all.filter((webhook) => webhook.enabled);
    const share = (some: WebhookEntity[]): string => `${some.length} of ${all.length} webhooks`;

    const locked = enabled.filter((webhook) => !this.canOpen(webhook));
    if (locked.length > 0) {
      return {
        status: 'error',
        message: `SECRET_KEY changed, so the secrets of ${share(locked)} must be entered again.`,
      };
    }
    const failing = all.filter(
      ({ enabled, last_status, disabled_reason }) =>
        disabled_reason || (enabled && last_status && last_status !== 'delivered'),
    );
    if (failing.length > 0) return warning(`The last delivery failed for ${share(failing)}.`);
    if (enabled.length === 0) return { status: 'ok', message: 'No webhook is enabled.' };
    if ((await this.service.getConfig()).paused) return warning('Webhooks are paused. Their deliveries wait.');
    const backend = this.config.settings.REDIS_URL ? 'Redis' : 'PostgreSQL';
    if (!this.courier.hasQueue) return warning(`The queue on ${backend} is not connected. Deliveries go out directly.`);
    return { status: 'ok', message: `Deliveries go through the queue on ${backend}.` };
  }

  private canOpen(webhook: WebhookEntity): boolean {
    try {
      this.secrets.open(webhook);
      return true;
    } catch {
      return false;
    }
  }
}
