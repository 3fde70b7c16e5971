import type { Micros } from '@labwatch/contracts';
import type { Queryable } from '../platform/database/postgres';
import { armedState, type RuleState } from './rule-state';
import type { RuleEntity } from './rule.entity';

export type ArmedRule = RuleEntity & { event_key: number };

/** A rule at work. `saved` is the state that the database holds for it. */
export interface Watch {
  rule: ArmedRule;
  state: RuleState;
  saved: RuleState | null;
}

export interface Progress {
  head: number;
  /** Differs after any rule is created, changed or deleted. */
  rulesVersion: string;
}

/** In one statement, so that an entry is never seen before a rule that was committed ahead of it. */
export async function readProgress(db: Queryable): Promise<Progress> {
  const { rows } = await db.query<Progress>({
    name: 'rule progress',
    text: `SELECT head, (SELECT concat(count(*), ':', sum(revision)) FROM rules) AS "rulesVersion" FROM log_extent`,
  });
  return rows[0];
}

export async function readCursor(db: Queryable): Promise<number> {
  const { rows } = await db.query<{ position: number }>(`SELECT position FROM log_cursors WHERE name = 'rules'`);
  return rows[0].position;
}

export async function readWatches(db: Queryable): Promise<Watch[]> {
  const { rows } = await db.query<ArmedRule & { stored: RuleState; current: boolean | null }>(
    `SELECT r.*, r.event_id AS event_public_id, r.command_event_id AS command_event_public_id,
       e.key AS event_key, s.armed_time = r.armed_time AS current,
       json_build_object('violated', violated, 'checkedTime', checked_time, 'turningSince', turning_since,
         'heardAt', heard_at, 'firedAt', fired_at) AS stored
     FROM rules r JOIN events e ON e.id = r.event_id LEFT JOIN rule_states s ON s.rule_id = r.id
     WHERE r.enabled ORDER BY r.created_on`,
  );
  return rows.map((rule) =>
    rule.current
      ? { rule, state: rule.stored, saved: rule.stored }
      : { rule, state: armedState(rule.armed_time, rule.stored.firedAt), saved: null },
  );
}

export async function saveProgress(db: Queryable, cursor: number, changed: Watch[]): Promise<void> {
  // The join leaves out a rule that has just been deleted.
  await db.query(
    `WITH moved AS (UPDATE log_cursors SET position = $1 WHERE name = 'rules')
     INSERT INTO rule_states
     SELECT s.* FROM json_to_recordset($2) AS s (id uuid, armed bigint, violated boolean, "checkedTime" bigint,
       "turningSince" bigint, "heardAt" bigint, "firedAt" bigint)
     JOIN rules USING (id) FOR KEY SHARE OF rules
     ON CONFLICT (rule_id) DO UPDATE SET armed_time = excluded.armed_time, violated = excluded.violated,
       checked_time = excluded.checked_time, turning_since = excluded.turning_since,
       heard_at = excluded.heard_at, fired_at = excluded.fired_at`,
    [cursor, JSON.stringify(changed.map(({ rule, state }) => ({ id: rule.id, armed: rule.armed_time, ...state })))],
  );
}

export async function readFiringTimes(db: Queryable, ruleIds: string[]): Promise<Map<string, Micros>> {
  const { rows } = await db.query<{ rule_id: string; fired_at: Micros }>(
    'SELECT rule_id, fired_at FROM rule_states WHERE rule_id = ANY($1) AND fired_at IS NOT NULL',
    [ruleIds],
  );
  return new Map(rows.map(({ rule_id, fired_at }) => [rule_id, fired_at]));
}
