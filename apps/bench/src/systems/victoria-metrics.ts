import { spawn } from 'node:child_process';
import { Http } from '../support/http';
import { steady } from '../support/measure';
import { bytesIn, freePort, isInstalled, Program } from '../support/program';
import { FIRST_SECOND, LINE_PROTOCOL } from '../support/walks';
import type { Peer } from './system';

interface RangeReply {
  data: { result: { values: [number, string][] }[] };
}

export const victoriaMetrics: Peer = {
  name: 'VictoriaMetrics',
  async start(bench) {
    if (!isInstalled('victoria-metrics', 'victoria-metrics')) return undefined;
    const [folder, port] = await Promise.all([bench.folder(), freePort()]);
    const flags = [`-storageDataPath=${folder}`, `-httpListenAddr=127.0.0.1:${port}`, '-retentionPeriod=1y'];
    const child = spawn('victoria-metrics', [...flags, '-search.disableCache']);
    const http = new Http(`http://127.0.0.1:${port}`);
    await new Program(bench, child, 'SIGKILL').until(() => http.answers('/health'));

    /** One value for each series and window. A window leaves out its start and includes its end. */
    const query = async (expression: string, start: number, end: number, width: number): Promise<number[]> => {
      const range = { start: `${start + width - 1}`, end: `${end - 1}`, step: `${width}`, nocache: '1' };
      const { data } = await http.get<RangeReply>('/api/v1/query_range', { query: expression, ...range });
      return data.result.flatMap(({ values }) => values.map(([, value]) => Number(value)));
    };
    return {
      format: LINE_PROTOCOL,
      write: (body) => http.send('POST', '/write', body),
      // It acknowledges what is still in its buffers, and reads do not see that yet.
      count: () =>
        steady(1000, async () => {
          await http.send('GET', '/internal/force_flush');
          const [start, end] = [FIRST_SECOND - 1, Math.floor(Date.now() / 1000) - 3600];
          return (await query(`sum(count_over_time(lab_value[${end - start}s]))`, start, end, end - start))[0];
        }),
      async bytesAtRest() {
        await http.send('GET', '/internal/force_merge');
        return steady(3000, () => bytesIn(folder, /^(data|indexdb)\/.*\.bin$/));
      },
      thinned({ start, end }, points) {
        const width = (end - start) / (points / 2);
        return query(`aggr_over_time(("min_over_time", "max_over_time"), lab_value[${width}s])`, start, end, width);
      },
    };
  },
};
