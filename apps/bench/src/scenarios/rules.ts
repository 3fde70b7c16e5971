import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { AlarmSummary, Created } from '@labwatch/contracts';
import type { Bench, Scenario } from '../support/bench';
import { CHANNELS, createChannels, load } from '../support/load';
import { percentile, waitFor } from '../support/measure';
import { atLeast, atMost, compared, figure } from '../support/report';
import { Body, Walks } from '../support/walks';
import { Labwatch } from '../systems/labwatch';

/** Above every walk. */
const THRESHOLD = 2000;
const TURN_SECONDS = 4;
/** 500 channels at this interval are 10,000 samples a second. */
const WRITE_INTERVAL_MS = 50;
/** Keeps the notices of a run within a webhook's burst, so that none waits for its token bucket. */
const WRITES_PER_NOTICE = 4;

interface Loaded {
  lab: Labwatch;
  walks: Walks;
}

async function startWithChannels(bench: Bench): Promise<Loaded> {
  const [lab, walks] = [await Labwatch.start(bench), new Walks(CHANNELS)];
  await createChannels(lab, walks);
  return { lab, walks };
}

function addRule(lab: Labwatch, event_public_id: string, fields: object): Promise<Created> {
  return lab.http.post('/api/v1/rules', { name: event_public_id, event_public_id, operator: 'gt', ...fields });
}

/** The servers take turns, so that a slow spell of the machine costs both the same. */
async function meanRates(turns: number, servers: Loaded[]): Promise<number[]> {
  const rates = servers.map(() => 0);
  for (let turn = 0; turn < turns; turn++) {
    for (const [index, { lab, walks }] of servers.entries()) {
      rates[index] += (await load(lab, walks, { seconds: TURN_SECONDS })) / turns;
    }
  }
  return rates;
}

/** From when the write with the offending sample was due, to the arrival of its notice. */
async function noticeDelays(bench: Bench, { lab, walks }: Loaded, notices: number): Promise<number[]> {
  const dueAt: number[] = [];
  const delays: number[] = [];
  const receiver = createServer((request, response) => {
    void json(request).then((body) => {
      delays.push(performance.now() - dueAt[(body as { value: number }).value]);
      response.end();
    });
  }).listen(0, '127.0.0.1');
  await once(receiver, 'listening');
  bench.defer(() => receiver.close().closeAllConnections());
  const url = `http://127.0.0.1:${(receiver.address() as AddressInfo).port}/`;
  await lab.http.post('/api/v1/webhooks', { url, events: ['sensor.threshold_exceeded'] });
  const trigger = { name: 'trigger.value', type: 'sensor', unit: '', min_value: 0, max_value: 1, push: true };
  const { public_id } = await lab.http.post<Created>('/api/v1/events', trigger);
  await addRule(lab, public_id, { threshold: -1, action_type: 'webhook', cooldown_seconds: 0 });

  const body = new Body(lab.format, CHANNELS, CHANNELS);
  for (let write = 0, due = performance.now(); dueAt.length < notices; write++, due += WRITE_INTERVAL_MS) {
    await sleep(Math.max(0, due - performance.now()));
    const offence = write % WRITES_PER_NOTICE === 0 ? `trigger value=${dueAt.push(due) - 1}\n` : '';
    await lab.write(Buffer.concat([walks.fill(body), Buffer.from(offence)]));
  }
  await waitFor('every notice', () => delays.length === notices);
  return delays;
}

export const rules: Scenario = async (bench) => {
  const [bare, watched] = [await startWithChannels(bench), await startWithChannels(bench)];
  const { lab } = watched;
  const eventIds = await lab.eventIds();
  for (const id of eventIds) await addRule(lab, id, { threshold: THRESHOLD, deadband: 1, action_type: 'log' });
  const [bareRate, watchedRate] = await meanRates(bench.size(6, 2), [bare, watched]);
  await Promise.all([bare.lab.program.stop(), lab.bytesAtRest()]);
  const delays = await noticeDelays(bench, watched, bench.size(120, 25));

  // Proves that the rules were at work: each must now raise its alarm.
  await lab.http.post('/api/v1/datapoints/batch', {
    datapoints: eventIds.map((event_public_id) => ({ event_public_id, value: THRESHOLD + 1 })),
  });
  await waitFor(
    'every alarm',
    async () => (await lab.http.get<AlarmSummary>('/api/v1/alarms/summary')).active > CHANNELS,
  );

  const name = 'From a sample to its webhook at 10,000 samples/s';
  return [
    compared(
      `Line protocol with ${CHANNELS} rules`,
      watchedRate,
      'samples/s',
      { name: 'No rules', amount: bareRate },
      atLeast(0.85),
    ),
    figure(`${name}, median`, percentile(delays, 50), 'ms'),
    figure(`${name}, p99`, percentile(delays, 99), 'ms', atMost(250)),
  ];
};
