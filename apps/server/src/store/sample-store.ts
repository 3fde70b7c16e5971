import { Injectable } from '@nestjs/common';
import { EARLIEST_TIME, LATEST_TIME } from '@labwatch/contracts';
import {
  BatchBuilder,
  DELETED,
  EMPTY_SERIES,
  groupByKey,
  intersect,
  mergeByTime,
  newestByKey,
  overlaps,
  type Direction,
  type Sample,
  type SampleBatch,
  type TimeRange,
} from '@labwatch/timeseries';
import { Postgres, type Queryable } from '../platform/database/postgres';
import { readTotals } from './chunk-queries';
import { EventReader } from './event-reader';
import { GroupCommit } from './group-commit';
import { IngestLog } from './ingest-log';

export const ALL_TIME: TimeRange = { start: EARLIEST_TIME, end: LATEST_TIME };

export const rangeFrom = ({ start = ALL_TIME.start, end = ALL_TIME.end }: Partial<TimeRange>): TimeRange => ({
  start,
  end,
});

/** Compressed chunks that a merge may hold, over all its events. */
const CHUNKS_PER_MERGE = 4096;
const STREAM_BATCH_SAMPLES = 2048;

/** The samples of several events, interleaved by time. */
export function interleave(
  readers: EventReader[],
  range: TimeRange,
  direction: Direction,
  batchSize: number,
): AsyncGenerator<SampleBatch> {
  const present = readers.filter(({ extent }) => overlaps(extent, range));
  const chunksPerFetch = Math.min(256, Math.ceil(CHUNKS_PER_MERGE / present.length));
  const sources = present.map((reader) => {
    const { start, end } = intersect(reader.extent, range);
    const bound = direction === 'oldest first' ? start : end - 1;
    return { key: reader.key, bound, blocks: reader.blocks(range, direction, chunksPerFetch) };
  });
  return mergeByTime(sources, direction, batchSize);
}

/** All reading and writing of samples. A read sees every write that was acknowledged before it began. */
@Injectable()
export class SampleStore {
  constructor(
    private readonly postgres: Postgres,
    private readonly log: IngestLog,
    private readonly commits: GroupCommit,
  ) {}

  /** Resolves once the samples are committed. */
  write(batch: SampleBatch): Promise<void> {
    return this.commits.write(batch);
  }

  /** A deletion is a log entry like any other, so it keeps its place among the writes. */
  delete(key: number, time: number): Promise<void> {
    const batch = new BatchBuilder(1);
    batch.add(key, time, DELETED);
    return this.write(batch.build());
  }

  /** Gives `work` a reader for each key, in one snapshot. It must use them one at a time. */
  read<T>(keys: readonly number[], work: (readers: EventReader[]) => Promise<T>): Promise<T> {
    return this.postgres.inSnapshot(async (db) => work(await this.readersOf(db, keys, await this.unfolded(db))));
  }

  readEach<T>(keys: readonly number[], work: (reader: EventReader) => Promise<T>): Promise<T[]> {
    return this.read(keys, async (readers) => {
      const results: T[] = [];
      for (const reader of readers) results.push(await work(reader));
      return results;
    });
  }

  /**
   * Reads any amount, oldest first, at the consumer's pace. It takes no snapshot, with which a stalled download
   * would hold a connection and keep the log from being vacuumed. None is needed: the log is read before the chunks,
   * and laying a write over a chunk that has since taken it in changes nothing.
   */
  async stream(keys: readonly number[], range: TimeRange): Promise<AsyncGenerator<SampleBatch>> {
    const { pool } = this.postgres;
    const readers = await this.readersOf(pool, keys, await this.unfolded(pool));
    return interleave(readers, range, 'oldest first', STREAM_BATCH_SAMPLES);
  }

  /** The newest sample of each event that has any. Reads no chunk, unless that sample was just deleted. */
  latest(keys: readonly number[]): Promise<Map<number, Sample>> {
    return this.postgres.inSnapshot(async (db) => {
      const unfolded = await this.unfolded(db);
      const latest = newestByKey(unfolded, keys);
      for (const [key, { lastTime, lastValue }] of await readTotals(db, keys)) {
        if (lastTime > (latest.get(key)?.time ?? -Infinity)) latest.set(key, { time: lastTime, value: lastValue });
      }
      const deleted = keys.filter((key) => Number.isNaN(latest.get(key)?.value));
      for (const reader of await this.readersOf(db, deleted, unfolded)) {
        const sample = await reader.first(ALL_TIME, 'newest first');
        if (sample) latest.set(reader.key, sample);
        else latest.delete(reader.key);
      }
      return latest;
    });
  }

  private async unfolded(db: Queryable): Promise<SampleBatch[]> {
    const { folded, head } = await this.log.extent(db);
    return this.log.read(db, folded, head);
  }

  private async readersOf(db: Queryable, keys: readonly number[], unfolded: SampleBatch[]): Promise<EventReader[]> {
    if (keys.length === 0) return [];
    const totals = await readTotals(db, keys);
    const writes = groupByKey(unfolded, keys);
    return keys.map((key) => new EventReader(db, key, totals.get(key), writes.get(key) ?? EMPTY_SERIES));
  }
}
