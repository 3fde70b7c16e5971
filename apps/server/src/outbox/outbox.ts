import { Injectable } from '@nestjs/common';
import { formatTime, type Micros, type WebhookEventType } from '@labwatch/contracts';
import type { Transaction } from '../platform/database/locks';

export const OUTBOX_CHANNEL = 'labwatch_outbox';

export interface Outgoing {
  type: WebhookEventType;
  time: Micros;
  body: Record<string, unknown>;
  /** Matched against a webhook's rule_public_ids. */
  ruleId?: string;
  /** Notices with the same key reach each webhook in the order in which they were added. */
  orderKey?: string;
}

export const payloadOf = ({ type, time, body }: Outgoing): Record<string, unknown> => ({
  type,
  time: formatTime(time),
  ...body,
});

/** Where a notice for the outside world is committed together with its cause. */
@Injectable()
export class Outbox {
  /** Writes in the caller's transaction. PostgreSQL holds the notification back until that commits. */
  async add(db: Transaction, notices: Outgoing[]): Promise<void> {
    if (notices.length === 0) return;
    await db.query(
      `WITH added AS (
         INSERT INTO outbox (type, payload, rule_id, order_key)
         SELECT type, payload::json, rule_id, order_key
         FROM unnest($1::text[], $2::text[], $3::text[], $4::text[])
           WITH ORDINALITY AS notice (type, payload, rule_id, order_key, position)
         ORDER BY position
       )
       SELECT pg_notify('${OUTBOX_CHANNEL}', '')`,
      [
        notices.map(({ type }) => type),
        notices.map((notice) => JSON.stringify(payloadOf(notice))),
        notices.map(({ ruleId }) => ruleId ?? null),
        notices.map(({ orderKey }) => orderKey ?? null),
      ],
    );
  }
}
