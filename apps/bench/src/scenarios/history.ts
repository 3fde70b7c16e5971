import type { Bench, Scenario } from '../support/bench';
import { load } from '../support/load';
import { medianMs, verify } from '../support/measure';
import { atMost, compared, under } from '../support/report';
import { DAY_SECONDS, FIRST_SECOND, Walks } from '../support/walks';
import { influxDb } from '../systems/influxdb';
import { Labwatch } from '../systems/labwatch';
import type { System } from '../systems/system';
import { victoriaMetrics } from '../systems/victoria-metrics';

const POINTS = 500;
const SAMPLES_PER_REQUEST = 4800;

/** The lowest and highest of the first samples, which every system's answer must hold. */
function extremesOf(samples: number): number[] {
  const walks = new Walks(1);
  let [lowest, highest] = [Infinity, -Infinity];
  while (walks.samples < samples) {
    const value = walks.next() / 100;
    lowest = Math.min(lowest, value);
    highest = Math.max(highest, value);
  }
  return [lowest, highest];
}

/** The median time to thin the first so many days, for each number of days. */
async function timeQueries(system: System | undefined, days: number[], rounds: number): Promise<number[]> {
  if (!system) return [];
  await load(system, new Walks(1), { samples: Math.max(...days) * DAY_SECONDS, perRequest: SAMPLES_PER_REQUEST });
  await system.bytesAtRest();
  const queries = days.map((count) => () => {
    return system.thinned({ start: FIRST_SECOND, end: FIRST_SECOND + count * DAY_SECONDS }, POINTS);
  });
  for (const [index, query] of queries.entries()) {
    const values = (await query()).map((value) => Number(value.toFixed(2)));
    verify('The extremes', [Math.min(...values), Math.max(...values)], extremesOf(days[index] * DAY_SECONDS));
  }
  return medianMs(rounds, ...queries);
}

export const history: Scenario = async (bench) => {
  const days = bench.size([10, 100], [5, 50]);
  const measure = (start: (part: Bench) => Promise<System | undefined>, rounds: number): Promise<number[]> =>
    bench.briefly(async (part) => timeQueries(await start(part), days, rounds));
  const influx = await measure((part) => influxDb.start(part, { compactSoon: true }), 3);
  const victoria = await measure((part) => victoriaMetrics.start(part), 11);
  const own = await measure((part) => Labwatch.start(part), 11);

  const names = days.map((count) => `${count} days thinned to ${POINTS} points`);
  return [
    compared(names[0], own[0], 'ms', { ...victoriaMetrics, amount: victoria.at(0) }, under(1)),
    compared(names[0], own[0], 'ms', { ...influxDb, amount: influx.at(0) }),
    compared(names[1], own[1], 'ms', { name: `${days[0]} days`, amount: own[0] }, atMost(3)),
    compared(names[1], own[1], 'ms', { ...victoriaMetrics, amount: victoria.at(1) }),
    compared(names[1], own[1], 'ms', { ...influxDb, amount: influx.at(1) }),
  ];
};
