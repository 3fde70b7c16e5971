import { Injectable, type OnModuleInit } from '@nestjs/common';
import { MICROS_PER_SECOND, type Retention, type Status } from '@labwatch/contracts';
import { subtract } from '@labwatch/timeseries';
import { EventCatalog } from '../events/event-catalog';
import { ExperimentTimeline } from '../experiments/experiment-timeline';
import { LogsService } from '../logs/logs.service';
import { Clock } from '../platform/clock';
import { Config } from '../platform/config/config';
import { StoredValues } from '../platform/database/stored-values';
import type { Principal } from '../platform/http/access';
import { done } from '../platform/http/replies';
import { Notices } from '../platform/notices/notices';
import { Compactor } from '../store/compactor';
import type { Removal } from '../store/remove-ranges';
import { ALL_TIME } from '../store/sample-store';

const MICROS_PER_DAY = 86_400 * MICROS_PER_SECOND;
const STORED_AS = 'retention_days';

/** Decides which samples have expired. Those inside an experiment never do. */
@Injectable()
export class RetentionService implements OnModuleInit {
  constructor(
    private readonly values: StoredValues,
    private readonly catalog: EventCatalog,
    private readonly timeline: ExperimentTimeline,
    private readonly compactor: Compactor,
    private readonly logs: LogsService,
    private readonly notices: Notices,
    private readonly clock: Clock,
    private readonly config: Config,
  ) {}

  onModuleInit(): void {
    this.compactor.removeExpired(() => this.findExpired());
  }

  async get(): Promise<Retention> {
    return { retention_days: (await this.values.get<number>(STORED_AS)) ?? this.config.settings.RETENTION_DAYS };
  }

  async set(actor: Principal, { retention_days }: Retention): Promise<Status> {
    await this.values.set(STORED_AS, retention_days);
    await this.notices.changed('retention');
    const span = retention_days > 0 ? `${retention_days} days` : 'ever';
    await this.logs.write(`${actor.username} chose to keep samples outside experiments for ${span}.`, 'info', actor.id);
    return done('Retention updated.');
  }

  private async findExpired(): Promise<Removal[]> {
    const [global, catalog, timeline] = await Promise.all([this.get(), this.catalog.get(), this.timeline.load()]);
    const now = this.clock.now();
    return catalog.all.flatMap(({ id, key, retention_days }) => {
      const days = retention_days ?? global.retention_days;
      const expired = { start: ALL_TIME.start, end: now - Math.round(days * MICROS_PER_DAY) };
      return days > 0 ? [{ key, ranges: subtract(expired, timeline.rangesOf(id)) }] : [];
    });
  }
}
