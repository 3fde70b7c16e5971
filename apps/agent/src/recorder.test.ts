import type { AgentSeries } from '@labwatch/contracts';
import type { Readings } from '@labwatch/plugin-sdk';
import { expect, it } from 'vitest';
import { Recorder } from './recorder';

async function record(steps: [time: number, Readings][]) {
  const stored: AgentSeries[] = [];
  const times = steps.map(([time]) => time);
  const recorder = new Recorder(
    async ({ series }) => void stored.push(...series),
    () => ({ time: times.shift()! }),
  );
  for (const [, readings] of steps) recorder.record({ mappings: [{ channel_id: 'a', event_id: 'e' }] }, readings);
  await recorder.flush();
  return stored;
}

it('stamps strictly rising times although the clock stands still or steps back', async () => {
  const [series] = await record([100, 100, 50, 200].map((time, a) => [time, { a }]));
  expect(series).toEqual({ event_id: 'e', times: [100, 101, 102, 200], values: [0, 1, 2, 3] });
});

it('records only finite values of mapped channels', async () => {
  const values = [NaN, Infinity, undefined, '5' as never, 0];
  expect(await record(values.map((a, time) => [time, { a, unmapped: 1 }]))).toMatchObject([
    { times: [4], values: [0] },
  ]);
});
