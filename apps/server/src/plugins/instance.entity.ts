import { Column, Entity } from 'typeorm';
import type { InstanceStatus, PluginInstance } from '@labwatch/contracts';
import { OwnedRecord } from '../platform/database/records';
import { presentMapping, type MappingEntity } from './mapping.entity';

@Entity('plugin_instances')
export class InstanceEntity extends OwnedRecord {
  @Column('text')
  plugin_id!: string;

  @Column('text')
  instance_name!: string;

  @Column('boolean')
  demo_mode!: boolean;

  @Column('boolean')
  enabled!: boolean;

  @Column('text', { nullable: true })
  config_json!: string | null;

  /** Encrypted. */
  @Column('text', { nullable: true })
  config_secrets!: string | null;

  /** Also applies to channels that a later config adds. */
  @Column('boolean')
  auto_create_events!: boolean;

  /** Null is the server's own agent. */
  @Column('uuid', { name: 'agent_id', nullable: true })
  agent_public_id!: string | null;

  @Column('text')
  status!: InstanceStatus;

  @Column('text', { nullable: true })
  error_message!: string | null;

  /** When a user last changed it. A change of status does not count. */
  @Column('timestamptz')
  updated_on!: Date;
}

export const presentInstance = (
  instance: InstanceEntity,
  mappings: MappingEntity[],
  stored_secrets: string[],
): PluginInstance => ({
  public_id: instance.id,
  plugin_id: instance.plugin_id,
  instance_name: instance.instance_name,
  demo_mode: instance.demo_mode,
  enabled: instance.enabled,
  config_json: instance.config_json,
  agent_public_id: instance.agent_public_id,
  stored_secrets,
  status: instance.status,
  error_message: instance.error_message,
  created_on: instance.created_on.toISOString(),
  updated_on: instance.updated_on.toISOString(),
  user_public_id: instance.user_id,
  channel_mappings: mappings.map(presentMapping),
});
