import { Column, Entity } from 'typeorm';
import type { Delivery, DeliveryStatus, WebhookEventType } from '@labwatch/contracts';
import { StoredRecord } from '../platform/database/records';
import type { Payload } from './messages/message';

/** The columns that the log shows. Those that schedule a delivery belong to `delivery/delivery-queries.ts`. */
@Entity('webhook_deliveries')
export class DeliveryEntity extends StoredRecord {
  @Column('bigint')
  position!: string;

  @Column('uuid')
  webhook_id!: string;

  @Column('text')
  event_type!: WebhookEventType;

  @Column('json')
  payload!: Payload;

  @Column('text')
  status!: DeliveryStatus;

  @Column('integer')
  attempts!: number;

  @Column('text', { nullable: true })
  last_error!: string | null;

  @Column('integer', { nullable: true })
  response_code!: number | null;

  @Column('timestamptz', { nullable: true })
  next_attempt_on!: Date | null;

  @Column('timestamptz', { nullable: true })
  delivered_on!: Date | null;
}

export const presentDelivery = (delivery: DeliveryEntity): Delivery => ({
  public_id: delivery.id,
  webhook_public_id: delivery.webhook_id,
  event_type: delivery.event_type,
  status: delivery.status,
  attempts: delivery.attempts,
  last_error: delivery.last_error,
  response_code: delivery.response_code,
  payload: { ...delivery.payload },
  created_on: delivery.created_on.toISOString(),
  delivered_on: delivery.delivered_on?.toISOString() ?? null,
  next_attempt_on: delivery.next_attempt_on?.toISOString() ?? null,
});
