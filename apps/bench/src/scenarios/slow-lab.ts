import { setTimeout as sleep } from 'node:timers/promises';
import type { Scenario } from '../support/bench';
import { load } from '../support/load';
import { verify } from '../support/measure';
import { atMost, figure } from '../support/report';
import { Body, Walks } from '../support/walks';
import { Labwatch } from '../systems/labwatch';

const CHANNELS = 50;
/** How long the server lets a slow log grow, and how often PostgreSQL makes a checkpoint. */
const FOLD_SECONDS = 900;
const CHECKPOINT_SECONDS = 300;

export const slowLab: Scenario = async (bench) => {
  const [lab, walks] = [await Labwatch.start(bench), new Walks(CHANNELS)];
  const database = await lab.database();
  const column = async (sql: string): Promise<string[]> =>
    (await database.query<string[]>({ text: sql, rowMode: 'array' })).rows.flat();
  const walBytes = async (): Promise<number> => Number(...(await column(`SELECT pg_current_wal_insert_lsn() - '0/0'`)));
  const chunkVersions = (): Promise<string[]> => column(`SELECT concat(ctid, xmin) FROM chunks`);

  // Chunks this short are the ones that a fold rewrites.
  await load(lab, walks, { samples: 500 * CHANNELS });
  await lab.bytesAtRest();
  const before = await chunkVersions();
  verify('Chunks', before.length, CHANNELS);
  const body = new Body(lab.format, CHANNELS, CHANNELS);
  const seconds = bench.size(20, 4);
  for (let second = 0; second < seconds; second++) await Promise.all([lab.write(walks.fill(body)), sleep(1000)]);
  const after = await chunkVersions();
  const rewritten = before.filter((version) => !after.includes(version)).length;

  // One whole cycle without the pauses: its commits, its checkpoints, and the fold that the lull after it brings.
  const walBefore = await walBytes();
  for (let second = 0; second < FOLD_SECONDS; second++) {
    if (second % CHECKPOINT_SECONDS === 0) await database.query('CHECKPOINT');
    await lab.write(walks.fill(body));
  }
  await lab.bytesAtRest();
  const walPerSample = ((await walBytes()) - walBefore) / (FOLD_SECONDS * CHANNELS);
  verify('Stored samples', await lab.count(), walks.samples);

  const name = `${CHANNELS} channels at 1 Hz`;
  return [
    figure(`${name}, chunks rewritten in ${seconds} s`, rewritten, '', atMost(0)),
    figure(`${name}, WAL`, walPerSample, 'B/sample'),
  ];
};
