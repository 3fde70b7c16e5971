import { Column, Entity } from 'typeorm';
import { formatTime, type Command, type CommandSource, type CommandStatus, type Micros } from '@labwatch/contracts';
import { MicrosColumn, OwnedRecord } from '../platform/database/records';

@Entity('commands')
export class CommandEntity extends OwnedRecord {
  @Column('uuid')
  event_id!: string;

  @Column('text')
  event_name!: string;

  @Column('double precision')
  value!: number;

  @Column('double precision', { nullable: true })
  observed_value!: number | null;

  @Column('double precision', { nullable: true })
  hold_seconds!: number | null;

  @Column('text')
  status!: CommandStatus;

  @Column('text')
  output!: string;

  @Column('text')
  source!: CommandSource;

  @Column('text', { nullable: true })
  sent_by!: string | null;

  /** The alarm of an interlock. */
  @Column('uuid', { nullable: true })
  alarm_id!: string | null;

  /** When it got its status. A write is dated by the agent, so this orders writes as the device saw them. */
  @MicrosColumn()
  changed_time!: Micros;
}

export const presentCommand = (command: CommandEntity): Command => ({
  public_id: command.id,
  status: command.status,
  output: command.output,
  event_public_id: command.event_id,
  event_name: command.event_name,
  value: command.value,
  observed_value: command.observed_value,
  hold_seconds: command.hold_seconds,
  source: command.source,
  sent_by: command.sent_by,
  user_public_id: command.user_id,
  created_on: command.created_on.toISOString(),
  finished_on: command.status === 'in-progress' ? null : formatTime(command.changed_time),
});
