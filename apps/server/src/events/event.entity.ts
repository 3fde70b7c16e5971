import { Column, Entity } from 'typeorm';
import type { EventType, LabEvent } from '@labwatch/contracts';
import { OwnedRecord } from '../platform/database/records';

@Entity('events')
export class EventEntity extends OwnedRecord {
  /** The short id under which samples are stored. Never used twice. */
  @Column('integer', { generated: 'increment' })
  key!: number;

  @Column('text')
  name!: string;

  @Column('text')
  type!: EventType;

  @Column('text')
  unit!: string;

  @Column('double precision')
  min_value!: number;

  @Column('double precision')
  max_value!: number;

  @Column('text', { name: 'group_path', nullable: true })
  group!: string | null;

  @Column('text', { array: true, default: [] })
  tags!: string[];

  @Column('double precision', { nullable: true })
  retention_days!: number | null;

  /** What a line-protocol sender calls this event, which outlasts a rename. */
  @Column('text', { nullable: true })
  source_name!: string | null;
}

export const presentEvent = (event: EventEntity): LabEvent => ({
  public_id: event.id,
  name: event.name,
  type: event.type,
  unit: event.unit,
  min_value: event.min_value,
  max_value: event.max_value,
  group: event.group,
  tags: event.tags,
  retention_days: event.retention_days,
  user_public_id: event.user_id,
});
