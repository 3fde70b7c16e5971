import { Column, Entity, VirtualColumn } from 'typeorm';
import type { AgentInfo } from '@labwatch/contracts';
import { StoredRecord } from '../platform/database/records';
import type { AgentId } from './agent-hub';

/** The row of the server's own agent, which a migration makes. */
const LOCAL_ROW = '00000000-0000-4000-8000-000000000001';

export const rowOf = (agentId: AgentId): string => agentId ?? LOCAL_ROW;
export const agentIdOf = (row: string): AgentId => (row === LOCAL_ROW ? null : row);

@Entity('agents')
export class AgentEntity extends StoredRecord {
  @Column('text')
  name!: string;

  /** Null for the server's own agent, whose token lasts one run. */
  @Column('text', { nullable: true })
  token_hash!: string | null;

  /** The run of the server that it is connected to. */
  @Column('uuid', { nullable: true })
  server_id!: string | null;

  @Column('timestamptz', { nullable: true })
  last_seen_at!: Date | null;

  @Column('text', { nullable: true })
  version!: string | null;

  @Column('float8')
  spooled_samples!: number;

  @Column('float8')
  lost_samples!: number;

  @Column('float8', { nullable: true })
  clock_offset_ms!: number | null;

  @VirtualColumn('int', {
    query: (agent) =>
      `SELECT count(*)::int FROM plugin_instances WHERE coalesce(agent_id, '${LOCAL_ROW}') = ${agent}.id`,
  })
  instance_count!: number;
}

export const presentAgent = (agent: AgentEntity): AgentInfo => ({
  public_id: agent.id,
  name: agent.name,
  local: agent.id === LOCAL_ROW,
  online: agent.server_id !== null,
  last_seen_at: agent.last_seen_at?.toISOString() ?? null,
  version: agent.version,
  spooled_samples: agent.spooled_samples,
  lost_samples: agent.lost_samples,
  clock_offset_ms: agent.clock_offset_ms,
  instance_count: agent.instance_count,
  created_on: agent.created_on.toISOString(),
});
