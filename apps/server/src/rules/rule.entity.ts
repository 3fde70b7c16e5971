import { Column, Entity } from 'typeorm';
import {
  formatTime,
  type ActionType,
  type Micros,
  type Operator,
  type Rule,
  type Severity,
  type Threshold,
  type WebhookEventType,
} from '@labwatch/contracts';
import { MicrosColumn, OwnedRecord } from '../platform/database/records';

@Entity('rules')
export class RuleEntity extends OwnedRecord {
  @Column('text')
  name!: string;

  @Column('uuid', { name: 'event_id' })
  event_public_id!: string;

  @Column('text')
  operator!: Operator;

  @Column('double precision')
  threshold!: number;

  @Column('double precision', { nullable: true })
  threshold_high!: number | null;

  @Column('double precision')
  deadband!: number;

  @Column('double precision')
  for_seconds!: number;

  @Column('double precision')
  clear_seconds!: number;

  @Column('double precision')
  cooldown_seconds!: number;

  @Column('text')
  severity!: Severity;

  @Column('text')
  action_type!: ActionType;

  @Column('text')
  webhook_event_type!: WebhookEventType;

  /** Becomes null when the event is deleted. */
  @Column('uuid', { name: 'command_event_id', nullable: true })
  command_event_public_id!: string | null;

  @Column('double precision', { nullable: true })
  command_value!: number | null;

  @Column('boolean')
  enabled!: boolean;

  /** When the rule last started afresh. A state from another arming is not its own. */
  @MicrosColumn()
  armed_time!: Micros;

  /** The log's head at that time. The rule checks only later entries. */
  @MicrosColumn()
  armed_after_entry!: number;
}

export function presentThreshold(rule: RuleEntity): Threshold {
  const { id, name, event_public_id, operator, threshold, threshold_high, severity } = rule;
  return { public_id: id, name, event_public_id, operator, threshold, threshold_high, severity };
}

export const presentRule = (rule: RuleEntity, firedAt: Micros | undefined): Rule => ({
  ...presentThreshold(rule),
  deadband: rule.deadband,
  for_seconds: rule.for_seconds,
  clear_seconds: rule.clear_seconds,
  cooldown_seconds: rule.cooldown_seconds,
  action_type: rule.action_type,
  webhook_event_type: rule.webhook_event_type,
  command_event_public_id: rule.command_event_public_id,
  command_value: rule.command_value,
  enabled: rule.enabled,
  last_triggered_at: firedAt === undefined ? null : formatTime(firedAt),
  created_on: rule.created_on.toISOString(),
  user_public_id: rule.user_id,
});
