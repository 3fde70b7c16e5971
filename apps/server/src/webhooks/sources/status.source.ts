import { Injectable, Logger, type OnApplicationBootstrap } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { InstanceStatus } from '@labwatch/contracts';
import { Outbox, type Outgoing } from '../../outbox/outbox';
import { Background } from '../../platform/background';
import { Clock } from '../../platform/clock';
import { Config } from '../../platform/config/config';
import { HealthChecks } from '../../platform/health-checks';
import { Subscriptions } from '../subscriptions';
import { OK, Settler } from './settler';

const POLL_MS = 1000;
/** After a start, agents need this long to dial again. */
const AGENT_RETURN_MS = 30_000;

interface Observation extends Pick<Outgoing, 'type' | 'body'> {
  subject: string;
  status: string;
}

type Change = Observation & Pick<Outgoing, 'time'>;

/**
 * Sends `system.health_changed`, `device.down` and `device.recovered`. What was last reported is stored with the
 * notice, so neither a restart nor a second server repeats it.
 */
@Injectable()
export class StatusSource implements OnApplicationBootstrap {
  private readonly logger = new Logger('Status');
  private readonly startedAt = new Date();

  constructor(
    private readonly checks: HealthChecks,
    private readonly outbox: Outbox,
    private readonly subscriptions: Subscriptions,
    private readonly dataSource: DataSource,
    private readonly background: Background,
    private readonly clock: Clock,
    private readonly config: Config,
  ) {}

  onApplicationBootstrap(): void {
    this.watch('Watching the health', () => this.components());
    this.watch('Watching the devices', () => this.devices());
  }

  private watch(name: string, observe: () => Promise<Observation[]>): void {
    const settleMs = this.config.settings.STATUS_SETTLE_SECONDS * 1000;
    let settlers = new Map<string, Settler>();
    // These outlast an outage of the database, which is how that outage itself gets reported.
    const unreported: Change[] = [];
    this.background.every(POLL_MS, name, async () => {
      const observations = await observe();
      settlers = new Map(observations.map(({ subject }) => [subject, settlers.get(subject) ?? new Settler(settleMs)]));
      for (const observation of observations) {
        const { subject, status } = observation;
        if (!settlers.get(subject)!.observe(status, performance.now())) continue;
        if (status !== OK) this.logger.warn(`The ${subject} has the status ${status}.`);
        unreported.push({ ...observation, time: this.clock.now() });
      }
      for (; unreported.length > 0; unreported.shift()) await this.report(unreported[0]);
    });
  }

  private async components(): Promise<Observation[]> {
    if (!this.subscriptions.has('system.health_changed')) return [];
    const all = await this.checks.run();
    // Without the database other checks fail too, which says nothing about their components.
    const outage = all.filter(({ component, status }) => component === 'database' && status === 'error');
    return (outage.length > 0 ? outage : all).map(({ component, status, message }) => ({
      subject: `component ${component}`,
      status,
      type: 'system.health_changed',
      body: { status, component, message },
    }));
  }

  /**
   * Instances, and remote agents that have ever connected. An inactive instance is left out: nothing is known of its
   * device, as for a moment after each start.
   */
  private async devices(): Promise<Observation[]> {
    if (!this.subscriptions.has('device.down') && !this.subscriptions.has('device.recovered')) return [];
    const instances = await this.dataSource.query<
      { id: string; instance_name: string; status: InstanceStatus; error_message: string | null }[]
    >(
      `SELECT id, instance_name, status, error_message FROM plugin_instances WHERE enabled AND status <> 'inactive'
       UNION ALL
       SELECT id, name, CASE WHEN server_id IS NULL THEN 'error' ELSE 'connected' END,
         CASE WHEN server_id IS NULL THEN 'The agent is not connected.' END
       FROM agents WHERE token_hash IS NOT NULL AND last_seen_at > $1`,
      [Date.now() - this.startedAt.getTime() < AGENT_RETURN_MS ? this.startedAt : new Date(0)],
    );
    return instances.map(({ id, instance_name, status, error_message }) => ({
      subject: `device ${id}`,
      status: status === 'error' ? status : OK,
      type: status === 'error' ? 'device.down' : 'device.recovered',
      body: { device: instance_name, device_public_id: id, message: error_message },
    }));
  }

  private report({ subject, status, ...notice }: Change): Promise<void> {
    return this.dataSource.transaction(async (manager) => {
      const changed = await manager.query<unknown[]>(
        `WITH ended AS (
           DELETE FROM reported_faults WHERE subject = $1 AND $2 = '${OK}' RETURNING subject
         ), begun AS (
           INSERT INTO reported_faults SELECT $1, $2 WHERE $2 <> '${OK}'
           ON CONFLICT (subject) DO UPDATE SET status = $2 WHERE reported_faults.status <> $2 RETURNING subject
         )
         TABLE ended UNION TABLE begun`,
        [subject, status],
      );
      if (changed.length > 0) await this.outbox.add(manager, [{ ...notice, orderKey: subject }]);
    });
  }
}
