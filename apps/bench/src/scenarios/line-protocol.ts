import type { Scenario } from '../support/bench';
import { influxRate, loadedLab, MEMORY_LIMIT_MB, peerRate } from '../support/full-load';
import { CHANNELS, sustainedRate } from '../support/load';
import { atLeast, compared, figure, under } from '../support/report';
import { Walks } from '../support/walks';
import { startRowTable } from '../systems/row-table';
import { victoriaMetrics } from '../systems/victoria-metrics';

export const lineProtocol: Scenario = async (bench) => {
  const influx = await bench.shared(influxRate);
  const victoria = await peerRate(bench, victoriaMetrics, bench.size(15, 3));
  const rows = await bench.briefly(async (part) => {
    const [table, walks] = [await startRowTable(part), new Walks(CHANNELS)];
    return { rate: await sustainedRate(table, walks, bench.size(10, 2)), bytes: (await table.bytes()) / walks.samples };
  });
  const { lab, walks, rate, peakMb } = await bench.shared(loadedLab);
  const bytes = (await lab.bytesAtRest()) / walks.samples;
  return [
    compared('Line protocol', rate, 'samples/s', influx, atLeast(1)),
    compared('Line protocol', rate, 'samples/s', victoria),
    compared('Line protocol', rate, 'samples/s', { name: 'Row per sample', amount: rows.rate }),
    compared('Size after that load', bytes, 'B/sample', { name: 'Row per sample', amount: rows.bytes }),
    figure('Peak memory under that load', peakMb, 'MB', under(MEMORY_LIMIT_MB)),
  ];
};
