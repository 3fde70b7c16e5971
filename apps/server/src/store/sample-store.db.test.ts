import { BatchBuilder } from '@labwatch/timeseries';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { createDatabase } from '../../../e2e/src/support/database';
import { Config } from '../platform/config/config';
import { parseSettings } from '../platform/config/settings';
import { migrate } from '../platform/database/data-source';
import { Postgres } from '../platform/database/postgres';
import { fold } from './fold';
import { GroupCommit } from './group-commit';
import { IngestLog } from './ingest-log';
import { removeRanges } from './remove-ranges';
import { ALL_TIME, interleave, SampleStore } from './sample-store';

let postgres, leader, log, store;

// Neither follows nor folds by itself, so the test decides when a fold happens.
function openStore() {
  const log = new IngestLog(postgres, null, null);
  return { log, store: new SampleStore(postgres, log, new GroupCommit(log)) };
}

beforeAll(async () => {
  const url = await createDatabase();
  await migrate(url);
  postgres = new Postgres(new Config(parseSettings({}), url, ''));
  leader = await postgres.pool.connect();
  ({ log, store } = openStore());
});

afterAll(async () => {
  leader.release();
  await postgres.onApplicationShutdown();
});

async function newKey() {
  const { rows } = await leader.query(`INSERT INTO events (name, type, unit, min_value, max_value)
    VALUES (gen_random_uuid(), 'sensor', '', 0, 1) RETURNING key`);
  return rows[0].key;
}

function write(samples) {
  const batch = new BatchBuilder();
  for (const [key, time, value] of samples) batch.add(key, time, value);
  return store.write(batch.build());
}

async function foldLog(keep = 0) {
  const { folded, head } = await log.extent(leader);
  const upTo = Math.max(folded, head - keep);
  await fold(leader, await log.read(leader, folded, upTo), upTo);
  log.forgetUpTo(upTo);
}

async function collect(batches) {
  const samples = [];
  for await (const { keys, times, values } of batches)
    keys.forEach((key, i) => samples.push([key, times[i], values[i]]));
  return samples;
}

const time = fc.integer({ min: -3000, max: 9000 });
const range = fc
  .tuple(time, fc.integer({ min: 0, max: 9000 }))
  .map(([start, length]) => ({ start, end: start + length }));
const event = fc.nat(1);
const operation = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({
      do: fc.constant('run'),
      event,
      time,
      count: fc.nat(3000),
      step: fc.constantFrom(1, 2, 7, -1),
      salt: fc.nat(99),
    }),
  },
  {
    weight: 2,
    arbitrary: fc.record({
      do: fc.constant('scatter'),
      samples: fc.array(fc.tuple(event, time, fc.integer({ min: -9999, max: 9999 }))),
    }),
  },
  {
    weight: 2,
    arbitrary: fc.record({ do: fc.constant('delete'), event, pick: fc.oneof(fc.constantFrom(0, -1), fc.nat()) }),
  },
  { weight: 3, arbitrary: fc.record({ do: fc.constant('fold'), keep: fc.nat(2) }) },
  { weight: 1, arbitrary: fc.record({ do: fc.constant('remove'), event, range }) },
);

/** Carries an operation out on the store and on the model: a Map from time to value for each event. */
async function apply(op, keys, model) {
  const put = (samples) => {
    for (const [index, at, value] of samples) model[index].set(at, value);
    return write(samples.map(([index, at, value]) => [keys[index], at, value]));
  };
  // Quarters add exactly, so sums can be compared for equality.
  if (op.do === 'run')
    await put(
      Array.from({ length: op.count }, (_, i) => [op.event, op.time + i * op.step, ((i * 37 + op.salt) % 401) / 4]),
    );
  if (op.do === 'scatter') await put(op.samples);
  if (op.do === 'fold') await foldLog(op.keep);
  if (op.do === 'delete') {
    const times = [...model[op.event].keys()].sort((a, b) => a - b);
    const at = times.at(op.pick % times.length) ?? 0;
    model[op.event].delete(at);
    await store.delete(keys[op.event], at);
  }
  if (op.do === 'remove') {
    await foldLog();
    await removeRanges(leader, { key: keys[op.event], ranges: [op.range] });
    for (const at of model[op.event].keys()) if (at >= op.range.start && at < op.range.end) model[op.event].delete(at);
  }
}

const samplesIn = (samples, { start, end }) =>
  [...samples]
    .filter(([at]) => at >= start && at < end)
    .map(([time, value]) => ({ time, value }))
    .sort((a, b) => a.time - b.time);

function bucketsOf(samples, origin, width) {
  const buckets = new Map();
  for (const { time, value } of samples) {
    const start = origin + Math.floor((time - origin) / width) * width;
    const bucket = buckets.get(start) ?? { start, count: 0, sum: 0, min: Infinity, max: -Infinity };
    buckets.set(start, bucket);
    bucket.count++;
    bucket.sum += value;
    if (value < bucket.min) Object.assign(bucket, { min: value, minTime: time });
    if (value > bucket.max) Object.assign(bucket, { max: value, maxTime: time });
  }
  return [...buckets.values()];
}

async function expectReaderToMatch(reader, stored, window, width) {
  const samples = samplesIn(stored, window);
  expect(await reader.count(ALL_TIME)).toBe(stored.size);
  expect(await reader.count(window)).toBe(samples.length);
  expect(await reader.buckets(window, width)).toEqual(bucketsOf(samples, window.start, width));

  const thinned = await reader.thinned(window, 10);
  if (samples.length <= 10) return expect(thinned).toEqual(samples);
  const values = samples.map(({ value }) => value);
  expect(thinned.length).toBeLessThanOrEqual(10);
  expect(thinned).toEqual(samples.filter(({ time }) => thinned.some((kept) => kept.time === time)));
  expect(thinned.at(-1)).toEqual(samples.at(-1));
  expect(thinned.map(({ value }) => value)).toEqual(expect.arrayContaining([Math.min(...values), Math.max(...values)]));
}

it('agrees with a plain model, whatever is written, deleted, folded and removed', async () => {
  const widths = fc.constantFrom(13, 900, 2500, 20_000);
  const scenario = fc.asyncProperty(
    fc.array(operation, { minLength: 4, maxLength: 16, size: 'max' }),
    range,
    widths,
    fc.boolean(),
    async (operations, window, width, cold) => {
      const keys = [await newKey(), await newKey()];
      const model = keys.map(() => new Map());
      for (const op of operations) await apply(op, keys, model);

      // A cold store has nothing cached, like another server or one that has just started.
      const reading = cold ? openStore().store : store;
      const merged = (span, sign) =>
        keys
          .flatMap((key, i) => samplesIn(model[i], span).map(({ time, value }) => [key, time, value]))
          .sort((a, b) => sign * (a[1] - b[1]) || a[0] - b[0]);
      expect((await collect(await reading.stream(keys, ALL_TIME))).join()).toBe(merged(ALL_TIME, 1).join());
      const latest = await reading.latest(keys);
      expect(keys.map((key) => latest.get(key))).toEqual(model.map((samples) => samplesIn(samples, ALL_TIME).at(-1)));
      await reading.read(keys, async (readers) => {
        expect((await collect(interleave(readers, window, 'newest first', 100))).join()).toBe(
          merged(window, -1).join(),
        );
        for (const [i, reader] of readers.entries()) await expectReaderToMatch(reader, model[i], window, width);
      });
    },
  );
  await fc.assert(scenario, { seed: 1, numRuns: 120 });

  const { rows } =
    await leader.query(`SELECT count(*) AS chunks, max(count) AS largest, count(*) FILTER (WHERE first_time <= previous) AS overlapping
    FROM (SELECT *, lag(last_time) OVER (PARTITION BY event_key ORDER BY last_time) AS previous FROM chunks) c`);
  expect(rows[0].chunks).toBeGreaterThan(200);
  expect(rows[0].largest).toBeLessThan(1500);
  expect(rows[0].overlapping).toBe(0);
});

it('keeps every spike where the edges of a wide series move to the ends of chunks', async () => {
  const key = await newKey();
  const spike = (at) => (at % 6100 === 3000 ? (at % 12_200 === 3000 ? at : -at) : 0);
  const samples = Array.from({ length: 200_000 }, (_, at) => [key, at, spike(at)]);
  await write(samples);
  await foldLog();
  const [thinned] = await store.readEach([key], (reader) => reader.thinned(ALL_TIME, 100));
  expect(thinned.length).toBeLessThanOrEqual(100);
  expect(thinned.map(({ value }) => value).filter(Boolean)).toEqual(
    samples.map(([, , value]) => value).filter(Boolean),
  );
});

it('keeps extreme values through a fold and a summary', async () => {
  const key = await newKey();
  const values = [Number.MAX_VALUE, Number.MAX_VALUE, -Number.MAX_VALUE, Number.MIN_VALUE, -0];
  const samples = Array.from({ length: 3000 }, (_, i) => [key, i, values[i % 5]]);
  await write(samples);
  await foldLog();
  expect(await collect(await store.stream([key], ALL_TIME))).toEqual(samples);
  expect((await store.latest([key])).get(key).value).toBe(-0);
  const [summary] = await store.readEach([key], (reader) => reader.summary(ALL_TIME));
  expect(summary).toMatchObject({ count: 3000, min: -Number.MAX_VALUE, max: Number.MAX_VALUE });
});

it('streams each sample once although a fold rewrites the chunks meanwhile', async () => {
  const key = await newKey();
  const run = (offset) => Array.from({ length: 10_000 }, (_, i) => [key, 2 * i + offset, i]);
  await write(run(0));
  await foldLog();
  await write(run(1));
  const stream = await store.stream([key], ALL_TIME);
  const first = await collect([(await stream.next()).value]);
  await foldLog();
  const times = [...first, ...(await collect(stream))].map(([, at]) => at);
  expect(times).toEqual(Array.from({ length: 20_000 }, (_, i) => i));
});

it('folds past the samples of an event that was deleted', async () => {
  const [gone, kept] = [await newKey(), await newKey()];
  await write([
    [gone, 1, 1],
    [kept, 1, 2],
  ]);
  await leader.query('DELETE FROM events WHERE key = $1', [gone]);
  await foldLog();
  expect(await collect(await store.stream([gone, kept], ALL_TIME))).toEqual([[kept, 1, 2]]);
});
