import { randomUUID } from 'node:crypto';
import type { Micros, WebhookEventType } from '@labwatch/contracts';
import type { Catalog } from '../events/event-catalog';
import type { Outgoing } from '../outbox/outbox';
import type { AlarmCause, AlarmRow } from './alarm.entity';

/** The life of alarms, without I/O: applies changes to the loaded alarms, and collects the notices that they cause. */
export class AlarmBook {
  /** In an order in which they can be written without two of one rule being open. */
  readonly changed = new Set<AlarmRow>();
  readonly outgoing: Outgoing[] = [];
  private readonly newest = new Map<string, AlarmRow>();

  /** `alarms` come oldest first, and include the newest of each rule that is to be changed. */
  constructor(
    readonly alarms: AlarmRow[],
    readonly catalog: Catalog,
    private readonly now: Micros,
  ) {
    for (const alarm of alarms) this.newest.set(alarm.rule_id, alarm);
  }

  /** The new alarm takes the place of one that was never acknowledged, and keeps a shelf that is still running. */
  raise(cause: AlarmCause, time: Micros, value: number | null): void {
    const previous = this.newest.get(cause.rule_id);
    if (previous && previous.state !== 'closed') this.update(previous, { state: 'closed' });
    const alarm: AlarmRow = {
      ...cause,
      id: randomUUID(),
      state: 'active',
      value,
      raised_time: time,
      cleared_time: null,
      cleared_value: null,
      acknowledged_time: null,
      acknowledged_by: null,
      shelved_until: previous && this.isShelved(previous) ? previous.shelved_until : null,
      told: null,
    };
    this.newest.set(cause.rule_id, alarm);
    this.update(alarm, {});
  }

  clear(ruleId: string, time: Micros, value: number | null): void {
    const alarm = this.newest.get(ruleId);
    if (!alarm || alarm.cleared_time !== null) return;
    const state = alarm.state === 'acknowledged' ? 'closed' : 'cleared';
    this.update(alarm, { state, cleared_time: Math.max(time, alarm.raised_time), cleared_value: value });
  }

  acknowledge(alarm: AlarmRow, username: string): void {
    if (alarm.acknowledged_time !== null) return;
    const state = alarm.state === 'active' ? 'acknowledged' : 'closed';
    this.update(alarm, { state, acknowledged_time: this.now, acknowledged_by: username });
    if (!this.isShelved(alarm)) this.tell('alarm.acknowledged', alarm, this.now, alarm.value);
  }

  /** Null ends the shelf. */
  shelve(alarm: AlarmRow, until: Micros | null): void {
    this.update(alarm, { shelved_until: until });
  }

  /** A rule's own webhook action, which its alarm's shelf silences. */
  notify(type: WebhookEventType, cause: AlarmCause, time: Micros, value: number | null): void {
    const alarm = this.newest.get(cause.rule_id);
    if (!alarm || !this.isShelved(alarm))
      this.outgoing.push({ type, time, ruleId: cause.rule_id, body: this.bodyOf(cause, value) });
  }

  private isShelved({ shelved_until }: AlarmRow): boolean {
    return shelved_until !== null && shelved_until > this.now;
  }

  /** Then brings receivers up to date, unless the alarm is shelved. One that came and went on the shelf is never told. */
  private update(alarm: AlarmRow, fields: Partial<AlarmRow>): void {
    this.changed.add(Object.assign(alarm, fields));
    if (this.isShelved(alarm)) return;
    if (alarm.cleared_time === null && alarm.told === null) {
      alarm.told = 'raised';
      this.tell('alarm.raised', alarm, alarm.raised_time, alarm.value);
    } else if (alarm.cleared_time !== null && alarm.told === 'raised') {
      alarm.told = 'cleared';
      this.tell('alarm.cleared', alarm, alarm.cleared_time, alarm.cleared_value);
    }
  }

  private tell(type: WebhookEventType, alarm: AlarmRow, time: Micros, value: number | null): void {
    const body = {
      ...this.bodyOf(alarm, value),
      alarm_public_id: alarm.id,
      status: alarm.cleared_time === null ? 'violated' : 'resolved',
      ...(alarm.acknowledged_by !== null && { acknowledged_by: alarm.acknowledged_by }),
    };
    this.outgoing.push({ type, time, body, ruleId: alarm.rule_id, orderKey: alarm.rule_id });
  }

  private bodyOf(cause: AlarmCause, value: number | null): Record<string, unknown> {
    const { event_id, rule_id, rule_name, operator, threshold, threshold_high, severity } = cause;
    const { name = 'A deleted channel', unit = '' } = this.catalog.byId.get(event_id) ?? {};
    return {
      sensor: event_id,
      sensor_name: name,
      unit,
      value,
      rule: rule_name,
      rule_public_id: rule_id,
      operator,
      threshold,
      threshold_high,
      severity,
    };
  }
}
