import type { Bench, Scenario } from '../support/bench';
import { CHANNELS } from '../support/load';
import { verify } from '../support/measure';
import { atMost, compared, figure, type Figure } from '../support/report';
import { FIRST_SECOND, LINE_PROTOCOL, seededRandom, Walks } from '../support/walks';
import { influxDb } from '../systems/influxdb';
import { Labwatch } from '../systems/labwatch';
import { victoriaMetrics } from '../systems/victoria-metrics';

const PEERS = [influxDb, victoriaMetrics];
const SECONDS_PER_REQUEST = 10;

interface Shape {
  name: string;
  jitterMs: number;
  noise: number;
}

const REGULAR: Shape = { name: 'regular times', jitterMs: 0, noise: 0 };
const IRREGULAR: Shape[] = [
  { name: 'times jittered by 0 to 20 ms', jitterMs: 20, noise: 0 },
  { name: 'full-precision noise', jitterMs: 0, noise: 1 },
];

function* bodiesOf({ jitterMs, noise }: Shape, samples: number): Generator<Buffer> {
  const [walks, random] = [new Walks(CHANNELS), seededRandom()];
  while (walks.samples < samples) {
    const lines = Array.from({ length: CHANNELS * SECONDS_PER_REQUEST }, (_, i) => {
      const ms = (FIRST_SECOND + Math.floor(walks.samples / CHANNELS)) * 1000 + Math.round(random() * jitterMs);
      return LINE_PROTOCOL.record(i % CHANNELS, String(walks.next() / 100 + random() * noise), `${ms}000000`);
    });
    yield Buffer.from(LINE_PROTOCOL.body(lines));
  }
}

/** Bytes a sample in Labwatch and in each peer. Nothing is timed, so they run side by side. */
async function sizesOf(bench: Bench, shape: Shape): Promise<(number | undefined)[]> {
  const samples = bench.size(2_500_000, 500_000);
  const all = [
    await Labwatch.start(bench),
    ...(await Promise.all(PEERS.map((peer) => peer.start(bench, { compactSoon: true })))),
  ];
  for (const body of bodiesOf(shape, samples)) await Promise.all(all.map(async (system) => system?.write(body)));
  return Promise.all(
    all.map(async (system) => {
      if (!system) return undefined;
      verify('Stored samples', await system.count(), samples);
      return (await system.bytesAtRest()) / samples;
    }),
  );
}

export const storage: Scenario = async (bench) => {
  const figuresOf = async (shape: Shape): Promise<Figure[]> => {
    const [own = NaN, ...others] = await sizesOf(bench, shape);
    const name = `At rest, ${shape.name}`;
    const rows = PEERS.map((peer, index) => compared(name, own, 'B/sample', { ...peer, amount: others[index] }));
    return shape === REGULAR ? [figure(name, own, 'B/sample', atMost(2)), ...rows] : rows;
  };
  return (await Promise.all([REGULAR, ...IRREGULAR].map(figuresOf))).flat();
};
