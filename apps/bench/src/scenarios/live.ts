import { setTimeout as sleep } from 'node:timers/promises';
import type { LivePoint } from '@labwatch/contracts';
import type { Scenario } from '../support/bench';
import { CHANNELS, createChannels } from '../support/load';
import { percentile, verify, waitFor } from '../support/measure';
import { atMost, figure } from '../support/report';
import { Body, FIRST_SECOND, Walks } from '../support/walks';
import { Labwatch } from '../systems/labwatch';

const STREAM = '/ws/datapoints/stream';
const READERS = 100;
const SAMPLES_PER_SECOND = 10_000;
const INTERVAL_MS = (1000 * CHANNELS) / SAMPLES_PER_SECOND;

/**
 * How many writes a frame brings its reader up to. Each write has a sample of every channel, so the last point tells,
 * and a hundred readers need not parse a million points a second between them.
 */
function writesUpTo(frame: Buffer): number {
  if (!frame.subarray(0, 40).includes('datapoints_batch')) return 0;
  const { timestamp } = JSON.parse(String(frame.subarray(frame.lastIndexOf('{'), -2))) as LivePoint;
  return Date.parse(timestamp) / 1000 - FIRST_SECOND;
}

export const live: Scenario = async (bench) => {
  const [lab, walks] = [await Labwatch.start(bench), new Walks(CHANNELS)];
  await createChannels(lab, walks);
  const dueAt: number[] = [];
  const delays: number[] = [];
  for (let reader = 0; reader < READERS; reader++) {
    let seen = 0;
    (await lab.socket(STREAM)).on('message', (frame: Buffer) => {
      for (const upTo = writesUpTo(frame); seen < upTo; seen++) delays.push(performance.now() - dueAt[seen]);
    });
  }
  (await lab.socket(STREAM)).pause();

  // Delays count from when a write was due, so a server that holds up the writer gains nothing.
  const writes = (bench.size(20, 5) * 1000) / INTERVAL_MS;
  const body = new Body(lab.format, CHANNELS, CHANNELS);
  for (let due = performance.now(); dueAt.length < writes; due += INTERVAL_MS) {
    await sleep(Math.max(0, due - performance.now()));
    dueAt.push(due);
    await lab.write(walks.fill(body));
  }
  await waitFor('every write to reach every reader', () => delays.length === writes * READERS);
  verify('Stored samples', await lab.count(), walks.samples);

  const name = `Delay to ${READERS} live readers beside a stalled one`;
  return [
    figure(`${name}, median`, percentile(delays, 50), 'ms'),
    figure(`${name}, p99`, percentile(delays, 99), 'ms', atMost(150)),
  ];
};
