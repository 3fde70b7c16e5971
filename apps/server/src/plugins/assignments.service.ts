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

  /** An enabled instance that has no report becomes inactive, so that an old error never blocks its events. */
  async storeReports(reports: InstanceReport[]): Promise<void> {
    const [, changed] = await this.dataSource.query<[unknown, number]>(
      `UPDATE plugin_instances i SET status = coalesce(r.status, 'inactive'), error_message = r.error_message
       FROM plugin_instances known
       LEFT JOIN json_to_recordset($1) AS r (id uuid, status text, error_message text) USING (id)
       WHERE i.id = known.id AND i.enabled AND i.plugin_id = ANY($2)
         AND (i.status, i.error_message) IS DISTINCT FROM (coalesce(r.status, 'inactive'), r.error_message)`,
      [JSON.stringify(reports), this.drivers.runnableIds()],
    );
    if (changed > 0) await this.notices.changed('plugins');
  }
}
