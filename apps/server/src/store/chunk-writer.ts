import {
  encodeChunk,
  splitIntoChunks,
  summarize,
  type ChunkSpan,
  type Series,
  type TimeRange,
} from '@labwatch/timeseries';
import type { Queryable } from '../platform/database/postgres';
import type { ChunkId } from './chunk-queries';

/** Collects changes to chunks inside the leader's transaction, and keeps chunk_totals in step with them. */
export class ChunkWriter {
  private removed: ChunkId[] = [];
  private added: { key: number; series: Series }[] = [];
  private readonly countChanges = new Map<number, number>();

  constructor(private readonly db: Queryable) {}

  replace(key: number, old: readonly ChunkSpan[], samples: Series): void {
    for (const { lastTime, count } of old) {
      this.removed.push({ key, lastTime });
      this.changeCount(key, -count);
    }
    for (const series of splitIntoChunks(samples)) this.added.push({ key, series });
    this.changeCount(key, samples.times.length);
  }

  /** Removes the chunks that lie wholly in the range, without reading them. */
  async removeInside(key: number, { start, end }: TimeRange): Promise<void> {
    const { rows } = await this.db.query<{ count: number | null }>(
      `WITH removed AS (
         DELETE FROM chunks WHERE event_key = $1 AND last_time >= $2 AND last_time < $3 AND first_time >= $2
         RETURNING count
       ) SELECT sum(count) AS count FROM removed`,
      [key, start, end],
    );
    if (rows[0].count) this.changeCount(key, -rows[0].count);
  }

  async flush(): Promise<void> {
    if (this.removed.length > 0) await this.deleteRemoved();
    if (this.added.length > 0) await this.insertAdded();
    this.removed = [];
    this.added = [];
  }

  async finish(): Promise<void> {
    await this.flush();
    if (this.countChanges.size === 0) return;
    await this.db.query(
      `WITH changed AS (
         SELECT key, change, newest.*,
           (SELECT first_time FROM chunks WHERE event_key = key ORDER BY last_time LIMIT 1) AS first_time
         FROM unnest($1::integer[], $2::bigint[]) AS changes (key, change)
         LEFT JOIN LATERAL (
           SELECT last_time, last_value FROM chunks WHERE event_key = key ORDER BY last_time DESC LIMIT 1
         ) newest ON true
       ), emptied AS (
         DELETE FROM chunk_totals WHERE event_key IN (SELECT key FROM changed WHERE last_time IS NULL)
       )
       INSERT INTO chunk_totals AS totals (event_key, count, first_time, last_time, last_value)
       SELECT key, change, first_time, last_time, last_value FROM changed WHERE last_time IS NOT NULL
       ON CONFLICT (event_key) DO UPDATE SET count = totals.count + excluded.count,
         first_time = excluded.first_time, last_time = excluded.last_time, last_value = excluded.last_value`,
      [[...this.countChanges.keys()], [...this.countChanges.values()]],
    );
  }

  private changeCount(key: number, change: number): void {
    this.countChanges.set(key, (this.countChanges.get(key) ?? 0) + change);
  }

  /** By row address, so that no estimate of the planner can turn this into a scan of all chunks. */
  private async deleteRemoved(): Promise<void> {
    await this.db.query(
      `DELETE FROM chunks WHERE ctid = ANY (ARRAY(
         SELECT (SELECT ctid FROM chunks WHERE event_key = key AND last_time = time)
         FROM unnest($1::integer[], $2::bigint[]) AS id (key, time)))`,
      [this.removed.map(({ key }) => key), this.removed.map(({ lastTime }) => lastTime)],
    );
  }

  /** The bytes travel as one binary parameter, because an array of bytea would be sent as hex. */
  private async insertAdded(): Promise<void> {
    const encoded = this.added.map(({ series }) => encodeChunk(series));
    let offset = 1;
    const rows = this.added.map(({ key, series }, index) => {
      const { count, minTime, maxTime, min, max, sum } = summarize(series);
      const { length } = encoded[index];
      const [firstTime, lastTime, lastValue] = [series.times[0], series.times[count - 1], series.values[count - 1]];
      const floats = [min, max, sum, lastValue].map((value) => (Object.is(value, -0) ? '-0' : value));
      return [key, count, firstTime, lastTime, minTime, maxTime, ...floats, (offset += length) - length, length];
    });
    const columns = rows[0].map((_, column) => `{${rows.map((row) => row[column]).join()}}`);
    await this.db.query(
      `INSERT INTO chunks (event_key, count, first_time, last_time, min_time, max_time, min, max, sum, last_value, data)
       SELECT key, count, first_time, last_time, min_time, max_time, min, max, sum, last_value,
         substring($13::bytea FROM position FOR length)
       FROM unnest($1::integer[], $2::integer[], $3::bigint[], $4::bigint[], $5::bigint[], $6::bigint[],
         $7::float8[], $8::float8[], $9::float8[], $10::float8[], $11::integer[], $12::integer[])
         AS added (key, count, first_time, last_time, min_time, max_time, min, max, sum, last_value, position, length)`,
      [...columns, Buffer.concat(encoded)],
    );
  }
}

/** The keys whose events still exist, which then cannot be deleted until the transaction ends. */
export async function holdEvents(db: Queryable, keys: readonly number[]): Promise<number[]> {
  const { rows } = await db.query<{ key: number }>(
    'SELECT key FROM events WHERE key = ANY($1) ORDER BY key FOR KEY SHARE',
    [keys],
  );
  return rows.map(({ key }) => key);
}
