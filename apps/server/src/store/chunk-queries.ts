import type { Bucket, ChunkSpan, Direction, TimeRange } from '@labwatch/timeseries';
import type { Queryable } from '../platform/database/postgres';

export interface StoredChunk extends ChunkSpan {
  data: Buffer;
}

export interface ChunkTotals extends ChunkSpan {
  lastValue: number;
}

export interface ChunkId {
  key: number;
  lastTime: number;
}

export const SPAN_COLUMNS = 'count, first_time AS "firstTime", last_time AS "lastTime"';

export const rangeOf = ({ firstTime, lastTime }: ChunkSpan): TimeRange => ({ start: firstTime, end: lastTime + 1 });

/**
 * The chunks of event $1 that reach into the range $2 to $3.
 * The index holds only last_time, and chunks do not overlap, so the first to end past the range bounds the scan.
 */
export const IN_RANGE = `event_key = $1 AND last_time >= $2 AND first_time < $3 AND last_time <=
  coalesce((SELECT min(last_time) FROM chunks WHERE event_key = $1 AND last_time >= $3), $3)`;

export async function readTotals(db: Queryable, keys: readonly number[]): Promise<Map<number, ChunkTotals>> {
  const { rows } = await db.query<ChunkTotals & { key: number }>(
    `SELECT event_key AS key, ${SPAN_COLUMNS}, last_value AS "lastValue" FROM chunk_totals WHERE event_key = ANY($1)`,
    [keys],
  );
  return new Map(rows.map((row) => [row.key, row]));
}

export async function readChunksIn(
  db: Queryable,
  key: number,
  range: TimeRange,
  direction: Direction,
  limit: number,
): Promise<StoredChunk[]> {
  const { rows } = await db.query<StoredChunk>(
    `SELECT ${SPAN_COLUMNS}, data FROM chunks WHERE ${IN_RANGE}
     ORDER BY last_time ${direction === 'oldest first' ? 'ASC' : 'DESC'} LIMIT $4`,
    [key, range.start, range.end, limit],
  );
  return rows;
}

/** In the order of `ids`. */
export async function readChunks(db: Queryable, ids: readonly ChunkId[]): Promise<StoredChunk[]> {
  if (ids.length === 0) return [];
  const { rows } = await db.query<StoredChunk>(
    `SELECT chunk.* FROM unnest($1::integer[], $2::bigint[]) WITH ORDINALITY AS id (key, time, position),
       LATERAL (SELECT ${SPAN_COLUMNS}, data FROM chunks WHERE event_key = id.key AND last_time = id.time LIMIT 1) chunk
     ORDER BY position`,
    [ids.map(({ key }) => key), ids.map(({ lastTime }) => lastTime)],
  );
  return rows;
}

/** Buckets counted from a range's start. A chunk may reach `slack` past the bucket in which it begins. */
export interface Grid {
  width: number;
  slack: number;
}

interface SummaryRow {
  start: number;
  unsettled: number | null;
  count: number;
  sum: number;
  lowest: [number, number];
  highest: [number, number];
}

/**
 * Sums up, for each bucket, the chunks that fit into it and that no late write falls into.
 * The others are named, in time order, for the caller to decode.
 */
export async function summarizeChunks(
  db: Queryable,
  key: number,
  range: TimeRange,
  { width, slack }: Grid,
  lateTimes: Float64Array,
): Promise<{ summaries: Bucket[]; unsettled: ChunkId[] }> {
  // PostgreSQL refuses a sum that overflows, so chunks of huge values are decoded too.
  const { rows } = await db.query<SummaryRow>(
    `SELECT first_time - (first_time - $2) % $4 AS start,
            CASE WHEN first_time < $2 OR last_time >= $3 OR last_time - first_time + (first_time - $2) % $4 >= $4 + $6
                   OR cardinality($5::bigint[]) > 0 AND width_bucket(first_time - 1, $5) <> width_bucket(last_time, $5)
                   OR NOT abs(sum) < 1e290
              THEN last_time END AS unsettled,
            sum(count) AS count, sum(sum) AS sum,
            min(ARRAY[min, min_time]) AS lowest, max(ARRAY[max, -max_time]) AS highest
     FROM chunks WHERE ${IN_RANGE}
     GROUP BY 1, 2`,
    [key, range.start, range.end, width, `{${lateTimes.join()}}`, slack],
  );
  const summaries: Bucket[] = [];
  const unsettled: ChunkId[] = [];
  for (const { unsettled: lastTime, start, count, sum, lowest, highest } of rows) {
    if (lastTime !== null) unsettled.push({ key, lastTime });
    else
      summaries.push({
        start,
        count,
        sum,
        min: lowest[0],
        minTime: lowest[1],
        max: highest[0],
        maxTime: 0 - highest[1],
      });
  }
  return { summaries, unsettled: unsettled.sort((a, b) => a.lastTime - b.lastTime) };
}
