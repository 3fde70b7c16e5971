// A delivery's row alone says what is to be done, so a lost or repeated job is harmless:
//   open     next_attempt_on is set
//   queued   and queued_on: the relay has handed it on
//   running  and courier: the key of the advisory lock that the sending server holds
import { OUTBOX_CHANNEL } from '../../outbox/outbox';
import type { Queryable } from '../../platform/database/postgres';
import type { Payload } from '../messages/message';
import type { Outcome, Verdict } from './outcome';

export const PAUSED_KEY = 'webhooks.paused';
export const FAN_OUT_BATCH = 2000;
const REQUESTS_PER_WEBHOOK = 4;

const COURIER_LOCK = `hashtext('labwatch courier')`;
const NOT_PAUSED = `NOT EXISTS (SELECT FROM stored_values WHERE name = '${PAUSED_KEY}' AND value = 'true')`;

/** Turns the oldest notices into a delivery for each webhook that wants them, and says how many notices it took. */
export async function fanOut(db: Queryable): Promise<number> {
  const { rows } = await db.query<{ taken: number }>(
    `WITH taken AS (
       DELETE FROM outbox WHERE id = ANY(ARRAY(SELECT id FROM outbox ORDER BY id LIMIT ${FAN_OUT_BATCH}))
       RETURNING *, CASE WHEN type = 'sensor.reading' AND rule_id IS NULL THEN order_key END AS coalesce_key
     ), newest AS (
       SELECT DISTINCT ON (coalesce(coalesce_key, id::text)) * FROM taken
       ORDER BY coalesce(coalesce_key, id::text), id DESC
     ), receivers AS (
       SELECT id, events, rule_ids FROM webhooks WHERE enabled FOR KEY SHARE
     ), added AS (
       INSERT INTO webhook_deliveries (webhook_id, event_type, payload, order_key, routine, coalesce_key, next_attempt_on)
       SELECT w.id, n.type, n.payload, n.order_key, n.coalesce_key IS NOT NULL, n.coalesce_key, now()
       FROM newest n JOIN receivers w
         ON n.type = ANY(w.events) AND (n.rule_id IS NULL OR w.rule_ids IS NULL OR n.rule_id = ANY(w.rule_ids))
       ORDER BY n.id
       ON CONFLICT (webhook_id, coalesce_key) WHERE coalesce_key IS NOT NULL DO UPDATE SET payload = excluded.payload
     )
     SELECT count(*) AS taken FROM taken`,
  );
  return rows[0].taken;
}

export interface DueDelivery {
  id: string;
  webhook_id: string;
  routine: boolean;
}

/** What may go out now, readings last: a few for each webhook, and none that an earlier one with its key precedes. */
export async function findDue(db: Queryable, exceptWebhooks: string[]): Promise<DueDelivery[]> {
  const { rows } = await db.query<DueDelivery>(
    `SELECT due.id, w.id AS webhook_id, due.routine FROM webhooks w, LATERAL (
       SELECT id, routine FROM webhook_deliveries d
       WHERE webhook_id = w.id AND next_attempt_on <= now() AND queued_on IS NULL AND (order_key IS NULL OR position = (
         SELECT min(position) FROM webhook_deliveries
         WHERE webhook_id = w.id AND order_key = d.order_key AND next_attempt_on IS NOT NULL
       ))
       ORDER BY routine, next_attempt_on, position
       LIMIT greatest(0, ${REQUESTS_PER_WEBHOOK} - (
         SELECT count(*) FROM webhook_deliveries WHERE webhook_id = w.id AND queued_on IS NOT NULL
       ))
     ) due
     WHERE w.enabled AND w.id <> ALL($1) AND (w.held_until IS NULL OR w.held_until <= now()) AND ${NOT_PAUSED}`,
    [exceptWebhooks],
  );
  return rows;
}

/** From here on the payload is fixed, and a newer reading starts a delivery of its own. */
export async function markQueued(db: Queryable, ids: string[]): Promise<void> {
  await db.query('UPDATE webhook_deliveries SET queued_on = now(), coalesce_key = NULL WHERE id = ANY($1)', [ids]);
}

/**
 * Reopens the attempts of servers that have died, which shows in their lock being free.
 * The time limit is for a machine that lost power, whose connection PostgreSQL may take hours to give up.
 */
export async function reopenAbandoned(db: Queryable): Promise<void> {
  await db.query(
    `UPDATE webhook_deliveries SET queued_on = NULL, courier = NULL
     WHERE queued_on IS NOT NULL AND courier IS NOT NULL
       AND (queued_on < now() - interval '3 minutes' OR pg_try_advisory_xact_lock(${COURIER_LOCK}, courier))`,
  );
}

/** The deliveries that no worker has taken up, so that their jobs must be presumed lost. */
export async function findUnstarted(db: Queryable): Promise<string[]> {
  const { rows } = await db.query<{ id: string }>(
    `SELECT d.id FROM webhook_deliveries d JOIN webhooks w ON w.id = d.webhook_id
     WHERE queued_on < now() - interval '1 second' AND courier IS NULL AND w.enabled AND ${NOT_PAUSED}`,
  );
  return rows.map(({ id }) => id);
}

export async function holdCourierLock(session: Queryable, courier: number): Promise<void> {
  await session.query(`SELECT pg_advisory_lock(${COURIER_LOCK}, $1)`, [courier]);
}

export interface StartedDelivery {
  id: string;
  webhook_id: string;
  payload: Payload;
  attempts: number;
  courier: number;
}

/** Gives nothing if the delivery is not waiting for a worker. */
export async function start(db: Queryable, id: string, courier: number): Promise<StartedDelivery | undefined> {
  const { rows } = await db.query<StartedDelivery>(
    `UPDATE webhook_deliveries d SET courier = $2, queued_on = now() FROM webhooks w
     WHERE d.id = $1 AND queued_on IS NOT NULL AND courier IS NULL AND w.id = d.webhook_id AND w.enabled AND ${NOT_PAUSED}
     RETURNING d.id, webhook_id, payload, attempts, courier`,
    [id, courier],
  );
  return rows[0];
}

/** Records the attempt and wakes the relay. The webhook is locked first, as by everything else that writes both. */
export async function finish(
  db: Queryable,
  { id, webhook_id, courier }: StartedDelivery,
  { code, error, retryAfterSeconds }: Outcome,
  { status, retryInSeconds }: Verdict,
  disabledReason: string | null,
): Promise<void> {
  await db.query(
    `WITH webhook AS (
       UPDATE webhooks SET last_status = $4, last_error = $5, last_attempt_on = now(),
         held_until = greatest(held_until, now() + make_interval(secs => $8)),
         enabled = enabled AND $9::text IS NULL, disabled_reason = coalesce($9, disabled_reason)
       WHERE id = $2 RETURNING id
     ), delivery AS (
       UPDATE webhook_deliveries SET status = $4, last_error = $5, response_code = $6, attempts = attempts + 1,
         next_attempt_on = now() + make_interval(secs => $7), delivered_on = CASE WHEN $4 = 'delivered' THEN now() END,
         queued_on = NULL, courier = NULL
       WHERE id = $1 AND courier = $3 AND webhook_id = (SELECT id FROM webhook)
     )
     SELECT pg_notify('${OUTBOX_CHANNEL}', '')`,
    [id, webhook_id, courier, status, error, code, retryInSeconds, retryAfterSeconds ?? null, disabledReason],
  );
}
