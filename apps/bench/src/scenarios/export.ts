import type { Created } from '@labwatch/contracts';
import type { Scenario } from '../support/bench';
import { loadedLab, MEMORY_LIMIT_MB } from '../support/full-load';
import { CHANNELS, load } from '../support/load';
import { elapsedMs, verify, withPeakRss } from '../support/measure';
import { figure, under } from '../support/report';
import { FIRST_SECOND, isoTime } from '../support/walks';

const NEWLINE = 10;

async function countLines(body: AsyncIterable<Buffer>): Promise<number> {
  let lines = 0;
  for await (const bytes of body) {
    for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) lines++;
  }
  return lines;
}

export const csvExport: Scenario = async (bench) => {
  const samples = bench.size(20e6, 3e6);
  const { lab, walks } = await bench.shared(loadedLab);
  await load(lab, walks, { samples });
  const { public_id } = await lab.http.post<Created>('/api/v1/experiments', {
    name: 'Export',
    started_on: isoTime(FIRST_SECOND),
    stopped_on: isoTime(FIRST_SECOND + samples / CHANNELS),
  });
  const download = async (): Promise<void> => {
    const body = await lab.http.open('GET', `/api/v1/experiments/${public_id}/export/csv`);
    verify('Exported rows', (await countLines(body)) - 1, samples);
  };
  const { result: ms, peakMb } = await withPeakRss(lab.program.pid, () => elapsedMs(download));
  return [
    figure(`CSV export of ${samples / 1e6} million samples`, samples / (ms / 1000), 'samples/s'),
    figure('Peak memory during that export', peakMb, 'MB', under(MEMORY_LIMIT_MB)),
  ];
};
