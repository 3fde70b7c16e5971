import { Column, Entity } from 'typeorm';
import type { ChannelMapping, Direction } from '@labwatch/contracts';
import { StoredRecord } from '../platform/database/records';

@Entity('channel_mappings')
export class MappingEntity extends StoredRecord {
  @Column('uuid')
  instance_id!: string;

  @Column('text')
  channel_id!: string;

  @Column('text')
  channel_name!: string;

  @Column('text')
  direction!: Direction;

  @Column('text')
  unit!: string;

  @Column('uuid', { nullable: true })
  event_id!: string | null;

  /** Set on a mapping that exists only for the sake of one event, and is deleted with it. */
  @Column('uuid', { nullable: true })
  made_for_event_id!: string | null;
}

export const presentMapping = (mapping: MappingEntity): ChannelMapping => ({
  public_id: mapping.id,
  channel_id: mapping.channel_id,
  channel_name: mapping.channel_name,
  direction: mapping.direction,
  unit: mapping.unit,
  event_public_id: mapping.event_id,
  created_on: mapping.created_on.toISOString(),
});
