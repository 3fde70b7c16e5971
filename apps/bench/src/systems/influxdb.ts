import { spawn } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Http } from '../support/http';
import { steady, waitFor } from '../support/measure';
import { bytesIn, freePort, isInstalled, Program } from '../support/program';
import { LINE_PROTOCOL } from '../support/walks';
import type { Peer } from './system';

interface QueryReply {
  results: { series: { values: number[][] }[] }[];
}

// Debian's build and upstream's name the reporting switch differently.
const configuration = (folder: string, httpPort: number, rpcPort: number, compactSoon: boolean): string => `
reporting-enabled = false
reporting-disabled = true
bind-address = "127.0.0.1:${rpcPort}"
[meta]
dir = "${folder}/meta"
[data]
dir = "${folder}/data"
wal-dir = "${folder}/wal"
query-log-enabled = false
${compactSoon ? 'cache-snapshot-write-cold-duration = "1s"\ncompact-full-write-cold-duration = "1s"' : ''}
[monitor]
store-enabled = false
[http]
bind-address = "127.0.0.1:${httpPort}"
log-enabled = false
`;

export const influxDb: Peer = {
  name: 'InfluxDB',
  async start(bench, options) {
    if (!isInstalled('influxd', 'influxdb')) return undefined;
    const [folder, port, rpcPort] = await Promise.all([bench.folder(), freePort(), freePort()]);
    const file = join(folder, 'influxdb.conf');
    await writeFile(file, configuration(folder, port, rpcPort, options?.compactSoon ?? false));
    const child = spawn('influxd', ['run', '-config', file], { env: { PATH: process.env.PATH } });
    const http = new Http(`http://127.0.0.1:${port}`);
    await new Program(bench, child, 'SIGKILL').until(() => http.answers('/ping'));
    await http.send('POST', '/query?q=CREATE+DATABASE+bench');

    const query = async (q: string): Promise<number[]> => {
      const { results } = await http.get<QueryReply>('/query', { db: 'bench', epoch: 's', q });
      return results[0].series[0].values.flatMap(([, ...values]) => values);
    };
    return {
      format: LINE_PROTOCOL,
      write: (body) => http.send('POST', '/write?db=bench', body),
      count: async () => (await query('SELECT count(value) FROM lab'))[0],
      async bytesAtRest() {
        await waitFor('InfluxDB to empty its log', async () => (await bytesIn(folder, /\.wal$/)) === 0);
        return steady(3000, () => bytesIn(folder, /\.tsm$/));
      },
      thinned({ start, end }, points) {
        const width = (end - start) / (points / 2);
        const span = `time >= ${start}s AND time < ${end}s`;
        return query(
          `SELECT min(value), max(value) FROM lab WHERE ${span} GROUP BY time(${width}s, ${start % width}s)`,
        );
      },
    };
  },
};
