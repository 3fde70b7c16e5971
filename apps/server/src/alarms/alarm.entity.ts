import { Column, Entity } from 'typeorm';
import {
  formatTime,
  type Alarm,
  type AlarmState,
  type Micros,
  type Operator,
  type Severity,
} from '@labwatch/contracts';
import { MicrosColumn, StoredRecord } from '../platform/database/records';

@Entity('alarms')
export class AlarmEntity extends StoredRecord {
  /** Rises in the order of raising, which sample times need not. */
  @Column({ type: 'bigint', insert: false })
  position!: string;

  @Column('uuid')
  rule_id!: string;

  @Column('text')
  rule_name!: string;

  @Column('uuid')
  event_id!: string;

  @Column('text')
  operator!: Operator;

  @Column('double precision')
  threshold!: number;

  @Column('double precision', { nullable: true })
  threshold_high!: number | null;

  @Column('text')
  severity!: Severity;

  @Column('text')
  state!: AlarmState;

  @Column('double precision', { nullable: true })
  value!: number | null;

  @MicrosColumn()
  raised_time!: Micros;

  @MicrosColumn()
  cleared_time!: Micros | null;

  @Column('double precision', { nullable: true })
  cleared_value!: number | null;

  @MicrosColumn()
  acknowledged_time!: Micros | null;

  @Column('text', { nullable: true })
  acknowledged_by!: string | null;

  @MicrosColumn()
  shelved_until!: Micros | null;

  /** What webhooks last heard. It lags behind while the alarm is shelved. */
  @Column('text', { nullable: true })
  told!: 'raised' | 'cleared' | null;
}

export type AlarmRow = Omit<AlarmEntity, 'position' | 'created_on'>;

export type AlarmCause = Pick<
  AlarmRow,
  'rule_id' | 'rule_name' | 'event_id' | 'operator' | 'threshold' | 'threshold_high' | 'severity'
>;

const optionalTime = (time: Micros | null): string | null => (time === null ? null : formatTime(time));

export const presentAlarm = (alarm: AlarmRow): Alarm => ({
  public_id: alarm.id,
  rule_public_id: alarm.rule_id,
  rule_name: alarm.rule_name,
  event_public_id: alarm.event_id,
  operator: alarm.operator,
  threshold: alarm.threshold,
  threshold_high: alarm.threshold_high,
  severity: alarm.severity,
  state: alarm.state,
  value: alarm.value,
  raised_at: formatTime(alarm.raised_time),
  cleared_at: optionalTime(alarm.cleared_time),
  acknowledged_at: optionalTime(alarm.acknowledged_time),
  acknowledged_by: alarm.acknowledged_by,
  shelved_until: optionalTime(alarm.shelved_until),
});
