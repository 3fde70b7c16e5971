import { Injectable } from '@nestjs/common';
import { commandProblem, isOutput, type Channel } from '@labwatch/plugin-sdk';
import type { AgentId } from '../agents/agent-hub';
import type { KnownEvent } from '../events/event-catalog';
import { Postgres } from '../platform/database/postgres';
import { invalid } from '../platform/http/problems';
import type { Cached } from '../platform/notices/cached';
import { Notices } from '../platform/notices/notices';
import { DriverCatalog } from '../plugins/driver-catalog';
import { InstanceConfigs, type StoredConfig } from '../plugins/instance-configs';

/** A driver's output that an event is mapped to. */
export interface Output {
  event_id: string;
  agent_id: AgentId;
  instance_id: string;
  channel_id: string;
  enabled: boolean;
  /** Unknown where only the agent can tell. It checks every write again. */
  channel?: Channel;
}

interface InstanceRow extends StoredConfig {
  instance_id: string;
  agent_id: AgentId;
  enabled: boolean;
  plugin_id: string;
  mappings: { channel_id: string; event_id: string; direction: Channel['direction'] }[];
}

/** Refuses with 422, naming the field at `path`, a value that the event or one of its outputs does not take. */
export function requireWithinLimits(event: KnownEvent, outputs: Output[], value: number, path: string): void {
  const { name, min_value, max_value } = event;
  if (value < min_value || value > max_value) {
    throw invalid({ path, message: `"${name}" takes values from ${min_value} to ${max_value}, not ${value}` });
  }
  for (const { channel } of outputs) {
    const problem = channel && commandProblem(channel, value);
    if (problem) throw invalid({ path, message: problem.replace(/\.$/, '') });
  }
}

export const notAnOutput = ({ name }: KnownEvent, path: string): Error =>
  invalid({ path, message: `"${name}" is not mapped to an output that an agent drives` });

/** Which events move which outputs. */
@Injectable()
export class OutputMap {
  private readonly cache: Cached<Output[]>;

  constructor(
    private readonly postgres: Postgres,
    private readonly drivers: DriverCatalog,
    private readonly configs: InstanceConfigs,
    notices: Notices,
  ) {
    this.cache = notices.cached(['plugins', 'events'], () => this.load());
  }

  /** Also those of disabled instances. */
  all(): Promise<Output[]> {
    return this.cache.get();
  }

  async of(eventId: string): Promise<Output[]> {
    return (await this.all()).filter(({ event_id }) => event_id === eventId);
  }

  private async load(): Promise<Output[]> {
    const { rows } = await this.postgres.pool.query<InstanceRow>(
      `SELECT i.id AS instance_id, i.agent_id, i.enabled, i.plugin_id, i.config_json, i.config_secrets,
         json_agg(m ORDER BY m.channel_id) AS mappings
       FROM plugin_instances i JOIN channel_mappings m ON m.instance_id = i.id
       WHERE i.plugin_id = ANY($1) AND m.event_id IS NOT NULL GROUP BY i.id ORDER BY i.id`,
      [this.drivers.runnableIds()],
    );
    return rows.flatMap(({ plugin_id, config_json, config_secrets, mappings, ...instance }) => {
      const outputs = mappings.filter(isOutput);
      const channels = outputs.length > 0 ? this.configs.channelsOf({ plugin_id, config_json, config_secrets }) : [];
      return outputs.map(({ event_id, channel_id }) => {
        return { ...instance, event_id, channel_id, channel: channels.find(({ id }) => id === channel_id) };
      });
    });
  }
}
