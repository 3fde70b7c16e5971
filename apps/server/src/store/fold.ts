import type { ClientBase } from 'pg';
import {
  concatSeries,
  decodeChunk,
  groupByKey,
  overlay,
  planRewrites,
  type ChunkSpan,
  type Rewrite,
  type SampleBatch,
  type Series,
} from '@labwatch/timeseries';
import { inTransaction, type Queryable } from '../platform/database/postgres';
import { readChunks, SPAN_COLUMNS } from './chunk-queries';
import { ChunkWriter, holdEvents } from './chunk-writer';

const EVENTS_PER_PLAN = 100;
/** Bounds both the memory of a step and how long it keeps the event loop from live work. */
const SAMPLES_PER_STEP = 100_000;

type EventRewrite = Rewrite & { key: number };

/** Moves log entries, the last of which is `upTo`, into chunks: all of them or none. Only the leader calls this. */
export async function fold(client: ClientBase, entries: readonly SampleBatch[], upTo: number): Promise<void> {
  const writes = groupByKey(entries);
  await inTransaction(client, async () => {
    const keys = await holdEvents(client, [...writes.keys()]);
    const writer = new ChunkWriter(client);
    for await (const step of planSteps(client, keys, writes)) await carryOut(client, writer, step);
    await writer.finish();
    await client.query('DELETE FROM ingest_log WHERE id <= $1', [upTo]);
    await client.query(`UPDATE log_cursors SET position = $1 WHERE name = 'fold'`, [upTo]);
  });
}

async function* planSteps(db: Queryable, keys: number[], writes: Map<number, Series>): AsyncGenerator<EventRewrite[]> {
  let step: EventRewrite[] = [];
  let samples = 0;
  for (let from = 0; from < keys.length; from += EVENTS_PER_PLAN) {
    const events = keys.slice(from, from + EVENTS_PER_PLAN).map((key) => ({ key, series: writes.get(key) as Series }));
    const spans = await readSpansAround(db, events);
    for (const { key, series } of events) {
      for (const rewrite of planRewrites(spans.get(key) ?? [], series)) {
        step.push({ key, ...rewrite });
        samples += rewrite.replaces.reduce((total, { count }) => total + count, rewrite.writes.times.length);
        if (samples < SAMPLES_PER_STEP) continue;
        yield step;
        [step, samples] = [[], 0];
      }
    }
  }
  yield step;
}

async function readSpansAround(
  db: Queryable,
  events: { key: number; series: Series }[],
): Promise<Map<number, ChunkSpan[]>> {
  const { rows } = await db.query<ChunkSpan & { key: number }>(
    `SELECT key, span.* FROM unnest($1::integer[], $2::bigint[], $3::bigint[]) AS writes (key, first, last), LATERAL (
       SELECT ${SPAN_COLUMNS} FROM chunks WHERE event_key = key
         AND last_time >= coalesce((SELECT max(last_time) FROM chunks WHERE event_key = key AND last_time < first), first)
         AND last_time <= coalesce((SELECT min(last_time) FROM chunks WHERE event_key = key AND last_time > last), last)
       ORDER BY last_time
     ) span ORDER BY key, "lastTime"`,
    [
      events.map(({ key }) => key),
      events.map(({ series }) => series.times[0]),
      events.map(({ series }) => series.times.at(-1)),
    ],
  );
  const spans = new Map(events.map(({ key }): [number, ChunkSpan[]] => [key, []]));
  for (const row of rows) spans.get(row.key)?.push(row);
  return spans;
}

async function carryOut(db: Queryable, writer: ChunkWriter, step: EventRewrite[]): Promise<void> {
  const ids = step.flatMap(({ key, replaces }) => replaces.map(({ lastTime }) => ({ key, lastTime })));
  const stored = await readChunks(db, ids);
  for (const { key, replaces, writes } of step) {
    const old = concatSeries(stored.splice(0, replaces.length).map(({ data }) => decodeChunk(data)));
    writer.replace(key, replaces, overlay(old, writes));
  }
  await writer.flush();
}
