import { Injectable, type OnModuleInit } from '@nestjs/common';
import { formatTime, type Health, type SystemHealth, type SystemInfo } from '@labwatch/contracts';
import { EventCatalog, keysOf } from '../events/event-catalog';
import { Clock } from '../platform/clock';
import { Config } from '../platform/config/config';
import { Postgres } from '../platform/database/postgres';
import { HealthChecks } from '../platform/health-checks';
import { SampleStore } from '../store/sample-store';

@Injectable()
export class SystemService implements OnModuleInit {
  constructor(
    private readonly postgres: Postgres,
    private readonly catalog: EventCatalog,
    private readonly store: SampleStore,
    private readonly checks: HealthChecks,
    private readonly clock: Clock,
    private readonly config: Config,
  ) {}

  onModuleInit(): void {
    this.checks.register('database', async () => ({
      status: 'ok',
      message: `PostgreSQL ${await this.postgresVersion()} answers.`,
    }));
  }

  async health(): Promise<Health> {
    const own = { version: this.config.version, uptime_seconds: process.uptime() };
    try {
      const [{ status }, last_datapoint] = await Promise.all([this.healthByComponent(), this.lastDatapoint()]);
      return { status, database: 'ok', last_datapoint, ...own };
    } catch {
      return { status: 'degraded', database: 'error', last_datapoint: null, ...own };
    }
  }

  async healthByComponent(): Promise<SystemHealth> {
    const components = await this.checks.run();
    return { status: components.some(({ status }) => status === 'error') ? 'degraded' : 'ok', components };
  }

  async info(): Promise<SystemInfo> {
    return {
      version: this.config.version,
      node: process.versions.node,
      postgres: await this.postgresVersion(),
      time: formatTime(this.clock.now()),
      uptime_seconds: process.uptime(),
    };
  }

  private async lastDatapoint(): Promise<string | null> {
    const latest = await this.store.latest(keysOf((await this.catalog.get()).all));
    const time = [...latest.values()].reduce((newest, sample) => Math.max(newest, sample.time), -Infinity);
    return latest.size > 0 ? formatTime(time) : null;
  }

  private async postgresVersion(): Promise<string> {
    const { rows } = await this.postgres.pool.query<{ server_version: string }>('SHOW server_version');
    return rows[0].server_version.split(' ')[0];
  }
}
