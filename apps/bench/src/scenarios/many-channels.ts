import type { Scenario } from '../support/bench';
import { loadedLab, MEMORY_LIMIT_MB } from '../support/full-load';
import { CHANNELS, sustainedRate } from '../support/load';
import { withPeakRss } from '../support/measure';
import { atLeast, compared, figure, under } from '../support/report';
import { Walks } from '../support/walks';
import { Labwatch } from '../systems/labwatch';

export const manyChannels: Scenario = async (bench) => {
  const baseline = { name: `${CHANNELS} channels`, amount: (await bench.shared(loadedLab)).rate };
  const walks = new Walks(10 * CHANNELS);
  const lab = await Labwatch.start(bench, { LINE_PROTOCOL_MAX_EVENTS: String(walks.channels) });
  const { result, peakMb } = await withPeakRss(lab.program.pid, () => sustainedRate(lab, walks, bench.size(20, 6)));
  return [
    compared('Line protocol, 5,000 channels', result, 'samples/s', baseline, atLeast(0.5)),
    figure('Peak memory with 5,000 channels', peakMb, 'MB', under(MEMORY_LIMIT_MB)),
  ];
};
