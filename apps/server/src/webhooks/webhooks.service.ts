import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import {
  PresetId,
  type Created,
  type ListQuery,
  type Page,
  type Status,
  type Webhook,
  type WebhookConfig,
  type WebhookCreate,
  type WebhookPreset,
  type WebhookPreview,
  type WebhookPreviewRequest,
  type WebhookUpdate,
} from '@labwatch/contracts';
import { LogsService } from '../logs/logs.service';
import { Config } from '../platform/config/config';
import { containing, findOr404, findPage, OLDEST_FIRST } from '../platform/database/records';
import { StoredValues } from '../platform/database/stored-values';
import type { Principal } from '../platform/http/access';
import { created, done } from '../platform/http/replies';
import { canMail, NO_SMTP } from '../platform/outbound/mail';
import { PAUSED_KEY } from './delivery/delivery-queries';
import { examplePayloads } from './messages/examples';
import { PRESETS } from './messages/presets';
import { previewOf } from './messages/preview';
import { Subscriptions } from './subscriptions';
import { NEW_WEBHOOK, WebhookEditor } from './webhook-editor';
import { presentWebhook, WebhookEntity, type Backlog } from './webhook.entity';

@Injectable()
export class WebhooksService {
  constructor(
    @InjectRepository(WebhookEntity) private readonly webhooks: Repository<WebhookEntity>,
    private readonly editor: WebhookEditor,
    private readonly subscriptions: Subscriptions,
    private readonly values: StoredValues,
    private readonly logs: LogsService,
    private readonly config: Config,
  ) {}

  async list(query: ListQuery): Promise<Page<Webhook>> {
    const match = containing(query.q);
    const options = { where: match ? [{ name: match }, { url: match }] : {}, order: OLDEST_FIRST };
    const page = await findPage(this.webhooks, query, options, (webhook) => webhook);
    return { ...page, data: await this.present(page.data) };
  }

  find(id: string): Promise<WebhookEntity> {
    return findOr404(this.webhooks, 'webhook', id);
  }

  async get(id: string): Promise<Webhook> {
    const [webhook] = await this.present([await this.find(id)]);
    return webhook;
  }

  async create(actor: Principal, body: WebhookCreate): Promise<Created> {
    const draft = await this.editor.apply(this.webhooks.create({ ...NEW_WEBHOOK, user_id: actor.id }), body);
    const { id } = await this.webhooks.save(draft);
    await this.subscriptions.changed();
    return created('Webhook', id);
  }

  async update(id: string, body: WebhookUpdate): Promise<Status> {
    await this.find(id);
    await this.webhooks.manager.transaction(async (manager) => {
      await manager.query('SELECT FROM webhooks WHERE id = $1 FOR NO KEY UPDATE', [id]);
      const webhooks = manager.withRepository(this.webhooks);
      const draft = await this.editor.apply(await findOr404(webhooks, 'webhook', id), body);
      await webhooks.save({
        ...draft,
        held_until: null,
        disabled_reason: draft.enabled ? null : draft.disabled_reason,
      });
      // The change may be the repair that the failed deliveries wait for.
      await manager.query(
        `UPDATE webhook_deliveries SET next_attempt_on = now()
         WHERE webhook_id = $1 AND next_attempt_on > now() AND queued_on IS NULL`,
        [id],
      );
    });
    await this.subscriptions.changed();
    return done('Webhook updated.');
  }

  async delete(id: string): Promise<Status> {
    await this.find(id);
    await this.webhooks.delete(id);
    await this.subscriptions.changed();
    return done('Webhook deleted.');
  }

  presets(): WebhookPreset[] {
    return PresetId.options.map((id) => {
      const { build, urlFault, isFinal, ...description } = PRESETS[id];
      return {
        id,
        ...description,
        unavailable: id === 'email' && !canMail(this.config.settings) ? `${NO_SMTP}.` : null,
      };
    });
  }

  preview({ event_type = 'alarm.raised', ...draft }: WebhookPreviewRequest): Promise<WebhookPreview> {
    return previewOf({ ...NEW_WEBHOOK, ...draft }, examplePayloads(event_type)[0], this.config.settings.PUBLIC_URL);
  }

  async getConfig(): Promise<WebhookConfig> {
    return { paused: (await this.values.get<boolean>(PAUSED_KEY)) ?? false };
  }

  async setConfig(actor: Principal, { paused }: WebhookConfig): Promise<Status> {
    await this.values.set(PAUSED_KEY, paused);
    await this.subscriptions.changed();
    const action = paused ? 'paused' : 'resumed';
    await this.logs.write(`${actor.username} ${action} all webhooks.`, paused ? 'warning' : 'info', actor.id);
    return done(`Webhooks ${action}.`);
  }

  private async present(webhooks: WebhookEntity[]): Promise<Webhook[]> {
    const rows = await this.webhooks.query<(Backlog & { webhook_id: string })[]>(
      `SELECT webhook_id, count(*) FILTER (WHERE status <> 'dead_letter')::int AS waiting,
         count(*) FILTER (WHERE status = 'dead_letter')::int AS dead_letters
       FROM webhook_deliveries WHERE webhook_id = ANY($1) AND status <> 'delivered' GROUP BY webhook_id`,
      [webhooks.map(({ id }) => id)],
    );
    const backlogs = new Map(rows.map((row) => [row.webhook_id, row]));
    return webhooks.map((webhook) => presentWebhook(webhook, backlogs.get(webhook.id)));
  }
}
