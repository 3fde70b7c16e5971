import { Injectable } from '@nestjs/common';
import { EventCatalog } from '../events/event-catalog';
import { Outbox } from '../outbox/outbox';
import { Clock } from '../platform/clock';
import { takeTurn } from '../platform/database/locks';
import type { Queryable } from '../platform/database/postgres';
import { Notices } from '../platform/notices/notices';
import { AlarmBook } from './alarm-book';
import type { AlarmRow } from './alarm.entity';

/** The newest alarm of each of these rules, and these alarms. */
interface Selection {
  ruleIds?: string[];
  ids?: string[];
}

const CHANGING = 'state, cleared_time, cleared_value, acknowledged_time, acknowledged_by, shelved_until, told';
const COLUMNS = `id, rule_id, rule_name, event_id, operator, threshold, threshold_high, severity, value, raised_time, ${CHANGING}`;

/** Every change to an alarm goes through here, so that it commits together with its notices. */
@Injectable()
export class AlarmLedger {
  constructor(
    private readonly outbox: Outbox,
    private readonly catalog: EventCatalog,
    private readonly notices: Notices,
    private readonly clock: Clock,
  ) {}

  /** Runs in the caller's transaction. Gives the changed alarms, to be announced after the commit. */
  async change(
    db: Queryable,
    { ruleIds = [], ids = [] }: Selection,
    apply: (book: AlarmBook) => void | Promise<void>,
  ): Promise<AlarmRow[]> {
    const catalog = await this.catalog.get();
    // One at a time, so that an acknowledgement cannot cross a clearing, and notices keep their order.
    await takeTurn(db, 'alarms');
    const { rows } = await db.query<AlarmRow>(
      `SELECT ${COLUMNS} FROM alarms WHERE id = ANY ($2::uuid[] || ARRAY(
         SELECT (SELECT id FROM alarms WHERE rule_id = rule ORDER BY position DESC LIMIT 1) FROM unnest($1::uuid[]) AS rule))
       ORDER BY position`,
      [ruleIds, ids],
    );
    const book = new AlarmBook(rows, catalog, this.clock.now());
    await apply(book);
    const changed = [...book.changed];
    if (changed.length > 0) {
      await db.query(
        `INSERT INTO alarms (${COLUMNS}) SELECT ${COLUMNS} FROM json_populate_recordset(NULL::alarms, $1)
         ON CONFLICT (id) DO UPDATE SET (${CHANGING}) = (${CHANGING.replace(/\w+/g, 'excluded.$&')})`,
        [JSON.stringify(changed)],
      );
    }
    await this.outbox.add(db, book.outgoing);
    return changed;
  }

  async clearAllBut(db: Queryable, violatedRuleIds: string[]): Promise<AlarmRow[]> {
    const { rows } = await db.query<{ rule_id: string }>(
      `SELECT rule_id FROM alarms WHERE state IN ('active', 'acknowledged') AND rule_id <> ALL ($1)`,
      [violatedRuleIds],
    );
    const ruleIds = rows.map(({ rule_id }) => rule_id);
    if (ruleIds.length === 0) return [];
    return this.change(db, { ruleIds }, (book) => ruleIds.forEach((id) => book.clear(id, this.clock.now(), null)));
  }

  /** Only each rule's newest alarm, so that a flapping rule cannot flood the live readers. */
  async announce(changed: AlarmRow[]): Promise<void> {
    for (const { id, state } of new Map(changed.map((alarm) => [alarm.rule_id, alarm])).values()) {
      await this.notices.announce({ topic: 'alarms', action: state, public_id: id });
    }
  }
}
