import { Injectable } from '@nestjs/common';
import { formatTime, type Storage } from '@labwatch/contracts';
import { EventCatalog, keysOf } from '../events/event-catalog';
import { DiskGuard } from '../ingestion/disk-guard';
import { Postgres } from '../platform/database/postgres';
import { IngestLog } from '../store/ingest-log';
import { ALL_TIME, SampleStore } from '../store/sample-store';
import { RetentionService } from './retention.service';

@Injectable()
export class StorageService {
  constructor(
    private readonly postgres: Postgres,
    private readonly catalog: EventCatalog,
    private readonly store: SampleStore,
    private readonly log: IngestLog,
    private readonly retention: RetentionService,
    private readonly disk: DiskGuard,
  ) {}

  async describe(): Promise<Storage> {
    const events = await this.store.readEach(keysOf((await this.catalog.get()).all), async (reader) => ({
      count: await reader.count(ALL_TIME),
      start: reader.extent.start,
    }));
    const oldest = events.reduce((time, { count, start }) => (count > 0 ? Math.min(time, start) : time), Infinity);
    const { rows } = await this.postgres.pool.query<{ bytes: number }>(
      `SELECT sum(pg_total_relation_size(name))::bigint AS bytes
       FROM unnest('{chunks,chunk_totals,ingest_log}'::regclass[]) AS name`,
    );
    return {
      samples: events.reduce((total, { count }) => total + count, 0),
      bytes: rows[0].bytes,
      unfolded_samples: this.log.backlog.samples,
      oldest_sample: oldest < Infinity ? formatTime(oldest) : null,
      disk: this.disk.space,
      ...(await this.retention.get()),
    };
  }
}
