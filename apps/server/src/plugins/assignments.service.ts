import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { Assignment, Direction, InstanceReport } from '@labwatch/contracts';
import type { Cached } from '../platform/notices/cached';
import { Notices } from '../platform/notices/notices';
import { DriverCatalog } from './driver-catalog';
import { InstanceConfigs, type StoredConfig } from './instance-configs';

export interface RunnableInstance extends Assignment {
  instance_name: string;
  /** Null is the server's own agent. */
  agent_id: string | null;
  mappings: { channel_id: string; event_id: string; direction: Direction }[];
}

const STATUS_WORDS = {
  inactive: 'is not running',
  connected: 'is connected',
  demo: 'is recording made-up values',
  error: 'has failed',
};

/** The side of plugin instances that agents see: what is to be run, and how it fares. */
@Injectable()
export class AssignmentsService {
  private readonly cache: Cached<RunnableInstance[]>;

  constructor(
    private readonly dataSource: DataSource,
    private readonly drivers: DriverCatalog,
    private readonly configs: InstanceConfigs,
    private readonly notices: Notices,
  ) {
    this.cache = notices.cached(['plugins'], () => this.load());
  }

  /** The enabled instances that have a driver, of every agent. Cached. */
  runnable(): Promise<RunnableInstance[]> {
    return this.cache.get();
  }

  async of(agentId: string | null): Promise<RunnableInstance[]> {
    return (await this.runnable()).filter(({ agent_id }) => agent_id === agentId);
  }

  private async load(): Promise<RunnableInstance[]> {
    const rows = await this.dataSource.query<(RunnableInstance & StoredConfig)[]>(
      `SELECT i.id, i.plugin_id, i.instance_name, i.agent_id, i.demo_mode, i.config_json, i.config_secrets,
         (SELECT coalesce(json_agg(m ORDER BY m.channel_id), '[]') FROM (
            SELECT channel_id, event_id, direction FROM channel_mappings WHERE instance_id = i.id AND event_id IS NOT NULL
          ) m) AS mappings
       FROM plugin_instances i WHERE i.enabled AND i.plugin_id = ANY($1) ORDER BY i.id`,
      [this.drivers.runnableIds()],
    );
    return rows.map(({ config_secrets, ...row }) => ({
      ...row,
      config_json: this.configs.reveal({ ...row, config_secrets }),
    }));
  }

  /**
   * Stores what an agent said of its own instances. An enabled one that has no report becomes inactive, with `silence`
   * as its message, so that an old error never blocks its events.
   */
  async storeReports(agentId: string | null, reports: InstanceReport[], silence: string | null = null): Promise<void> {
    const [changed] = await this.dataSource.query<[(InstanceReport & { instance_name: string })[]]>(
      `UPDATE plugin_instances i SET status = told.status, error_message = told.error_message
       FROM (
         SELECT id, coalesce(r.status, 'inactive') AS status,
           CASE WHEN r.status IS NULL THEN $4 ELSE r.error_message END AS error_message
         FROM plugin_instances LEFT JOIN json_to_recordset($1) AS r (id uuid, status text, error_message text) USING (id)
       ) told
       WHERE i.id = told.id AND i.enabled AND i.plugin_id = ANY($2) AND i.agent_id IS NOT DISTINCT FROM $3
         AND (i.status, i.error_message) IS DISTINCT FROM (told.status, told.error_message)
       RETURNING i.id, i.instance_name, i.status, i.error_message`,
      [JSON.stringify(reports), this.drivers.runnableIds(), agentId, silence],
    );
    if (changed.length > 0) await this.notices.changed('plugins');
    for (const { id, instance_name, status, error_message } of changed) {
      const message = `${JSON.stringify(instance_name)} ${STATUS_WORDS[status]}. ${error_message ?? ''}`.trim();
      await this.notices.announce({ topic: 'devices', action: `instance.${status}`, public_id: id, message });
    }
  }
}
