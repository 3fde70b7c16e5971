import type { Scenario } from '../support/bench';
import { loadedLab } from '../support/full-load';
import { CHANNELS, load } from '../support/load';
import { medianMs } from '../support/measure';
import { atMost, compared, type Figure } from '../support/report';
import { Walks } from '../support/walks';
import { Labwatch } from '../systems/labwatch';

const PATHS = ['/api/v1/datapoints/latest', '/api/v1/datapoints', '/health'];
/** "The same", with room for the noise in times of a few milliseconds. */
const SAME = atMost(1.25);

export const scale: Scenario = async (bench) => {
  const { lab: large, walks } = await bench.shared(loadedLab);
  await load(large, walks, { samples: bench.size(100e6, 10e6) });
  const small = await Labwatch.start(bench);
  await load(small, new Walks(CHANNELS), { samples: 1e6 });
  await Promise.all([small.bytesAtRest(), large.bytesAtRest()]);

  const figures: Figure[] = [];
  for (const path of PATHS) {
    const [few, many] = await medianMs(101, ...[small, large].map((lab) => () => lab.http.send('GET', path)));
    const name = `\`${path.replace('/api/v1', '')}\` at ${Math.round(walks.samples / 1e6)} million samples`;
    figures.push(compared(name, many, 'ms', { name: '1 million', amount: few }, SAME));
  }
  return figures;
};
