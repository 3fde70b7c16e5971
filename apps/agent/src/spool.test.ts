import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ClassicLevel } from 'classic-level';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { Spool } from './spool';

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

const batch = (...values: number[]) => [{ instance_id: 'i', event_id: 'e', times: values, values }];
const oldest = async () => (await spool.peek()).series.flatMap(({ values }) => values);
const reopen = async (capBytes?: number) => {
  await spool.close();
  spool = await Spool.open(folder, capBytes);
};

it('keeps what was not dropped across a restart', async () => {
  await spool.append(batch(1, 2));
  const sent = await spool.peek();
  await spool.append(batch(3));
  await reopen();
  expect(await oldest()).toEqual([1, 2, 3]);
  await spool.drop(sent.seq);
  await reopen();
  expect(await oldest()).toEqual([3]);
});

it('gives up the oldest samples above its cap, and counts them', async () => {
  await reopen(2 * JSON.stringify(batch(1, 2)).length);
  await spool.append(batch(1, 2));
  const sent = await spool.peek();
  for (const value of [3, 5, 7]) await spool.append(batch(value, value + 1));
  await spool.drop(sent.seq);
  await reopen();
  expect([await oldest(), spool.lost]).toEqual([[5, 6, 7, 8], 4]);
});

it('hands out a backlog in parts, in order', async () => {
  const all = Array.from({ length: 100_000 }, (_, index) => index);
  for (let start = 0; start < all.length; start += 5000) await spool.append(batch(...all.slice(start, start + 5000)));
  const parts = [];
  while (!spool.isEmpty) {
    parts.push(await oldest());
    await spool.drop((await spool.peek()).seq);
  }
  expect(parts.length).toBeGreaterThan(1);
  expect(parts.flat()).toEqual(all);
});

it('refuses a second agent', async () => {
  await expect(Spool.open(folder)).rejects.toThrow('Another agent is using it');
});

it('refuses a newer format', async () => {
  await spool.close();
  const db = new ClassicLevel(folder);
  await db.put('state', '{"format": 2}');
  await db.close();
  await expect(Spool.open(folder)).rejects.toThrow('has format 2');
});
