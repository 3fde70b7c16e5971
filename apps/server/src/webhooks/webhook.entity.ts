import { Column, Entity } from 'typeorm';
import type {
  BodyFormat,
  DeliveryStatus,
  PresetId,
  SignatureScheme,
  Webhook,
  WebhookEventType,
} from '@labwatch/contracts';
import { OwnedRecord } from '../platform/database/records';

@Entity('webhooks')
export class WebhookEntity extends OwnedRecord {
  @Column('text')
  url!: string;

  @Column('text', { nullable: true })
  name!: string | null;

  @Column('text', { array: true })
  events!: WebhookEventType[];

  @Column('boolean')
  enabled!: boolean;

  @Column('text', { array: true, nullable: true })
  rule_ids!: string[] | null;

  @Column('text')
  signature_scheme!: SignatureScheme;

  @Column('text', { nullable: true })
  preset!: PresetId | null;

  @Column('jsonb')
  preset_options!: Record<string, string>;

  @Column('text', { nullable: true })
  template!: string | null;

  @Column('text')
  body_format!: BodyFormat;

  @Column('text', { nullable: true })
  sealed_secret!: string | null;

  /** Each value is sealed by itself, so that one can be kept or replaced without opening any. */
  @Column('jsonb')
  sealed_headers!: Record<string, string>;

  @Column('jsonb')
  sealed_options!: Record<string, string>;

  @Column('text', { nullable: true })
  disabled_reason!: string | null;

  /** Until when the receiver has asked to be left alone. */
  @Column('timestamptz', { nullable: true })
  held_until!: Date | null;

  @Column('text', { nullable: true })
  last_status!: DeliveryStatus | null;

  @Column('text', { nullable: true })
  last_error!: string | null;

  @Column('timestamptz', { nullable: true })
  last_attempt_on!: Date | null;
}

export type Backlog = Pick<Webhook, 'waiting' | 'dead_letters'>;

/** Never the whole address, whose path is often a secret. */
export const labelOf = ({ name, url }: WebhookEntity): string => name || new URL(url).host || url;

export const presentWebhook = (webhook: WebhookEntity, backlog: Backlog | undefined): Webhook => ({
  public_id: webhook.id,
  url: webhook.url,
  name: webhook.name,
  events: webhook.events,
  enabled: webhook.enabled,
  rule_public_ids: webhook.rule_ids,
  signature_scheme: webhook.signature_scheme,
  has_secret: webhook.sealed_secret !== null,
  header_names: Object.keys(webhook.sealed_headers).sort(),
  preset: webhook.preset,
  preset_options: webhook.preset_options,
  template: webhook.template,
  body_format: webhook.body_format,
  disabled_reason: webhook.disabled_reason,
  waiting: backlog?.waiting ?? 0,
  dead_letters: backlog?.dead_letters ?? 0,
  last_status: webhook.last_status,
  last_error: webhook.last_error,
  last_attempt_on: webhook.last_attempt_on?.toISOString() ?? null,
  created_on: webhook.created_on.toISOString(),
  user_public_id: webhook.user_id,
});
