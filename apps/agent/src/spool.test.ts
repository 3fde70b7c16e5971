import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ClassicLevel } from 'classic-level';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { IN_ORDER_SAMPLES, type Lane, type Parcel, Spool } from './spool';

let folder: string;
let spool: Spool;
beforeEach(async () => {
  folder = await mkdtemp(join(tmpdir(), 'labwatch-spool-'));
  spool = await Spool.open(folder);
});
afterEach(async () => {
  await spool.close();
  await rm(folder, { recursive: true });
});

const batch = (...values: number[]) => ({ series: [{ event_id: 'e', times: values, values }] });
const valuesIn = (parcel?: Parcel) => parcel?.entries.flatMap((entry) => entry.batch.series[0].values) ?? [];
const oldest = async () => valuesIn(await spool.peek('live'));
const reopen = async (capBytes?: number) => {
  await spool.close();
  spool = await Spool.open(folder, capBytes);
};
async function fill(count: number) {
  const all = Array.from({ length: count }, (_, index) => index);
  for (let start = 0; start < count; start += 5000) await spool.append(batch(...all.slice(start, start + 5000)));
  return all;
}
async function take(lane: Lane) {
  const parcel = await spool.peek(lane);
  if (parcel) await spool.drop(parcel);
  return valuesIn(parcel);
}
async function drain() {
  const parts = [];
  while (!spool.isEmpty) parts.push(await take('live'), await take('backlog'));
  return parts;
}

it('keeps what was not dropped across a restart', async () => {
  await spool.append(batch(1, 2));
  const sent = await spool.peek('live');
  await spool.append(batch(3));
  await reopen();
  expect(await oldest()).toEqual([1, 2, 3]);
  await spool.drop(sent!);
  await reopen();
  expect([await oldest(), spool.samples]).toEqual([[3], 1]);
});

it('gives up the oldest samples above its cap, and counts them', async () => {
  await reopen(2 * JSON.stringify(batch(1, 2)).length);
  await spool.append(batch(1, 2));
  const sent = await spool.peek('live');
  for (const value of [3, 5, 7]) await spool.append(batch(value, value + 1));
  await spool.drop(sent!);
  await reopen();
  expect([await oldest(), spool.lost, spool.samples]).toEqual([[5, 6, 7, 8], 4, 4]);
});

it('hands out a short backlog in parts, before newer samples', async () => {
  const all = await fill(IN_ORDER_SAMPLES - 1);
  await spool.peek('live');
  await spool.append(batch(-1));
  const parts = await drain();
  expect(parts[0].length).toBeLessThan(all.length);
  expect(parts.flat()).toEqual([...all, -1]);
});

it('lets new samples overtake a long backlog, and hands out each once, also across a restart', async () => {
  const all = await fill(IN_ORDER_SAMPLES + 1);
  expect(await take('live')).toEqual([]);
  await spool.append(batch(-1));
  expect(await take('live')).toEqual([-1]);
  const early = await take('backlog');
  await spool.append(batch(-2));
  await reopen();
  expect([...early, ...(await drain()).flat()]).toEqual([...all, -2]);
  expect(spool.samples).toBe(0);
});

it('refuses a second agent', async () => {
  await expect(Spool.open(folder)).rejects.toThrow('Another agent is using it');
});

it('refuses a newer format', async () => {
  await spool.close();
  const db = new ClassicLevel(folder);
  await db.put('state', '{"format": 99}');
  await db.close();
  await expect(Spool.open(folder)).rejects.toThrow('has format 99');
});
