import pg from 'pg';
import type { Bench } from '../support/bench';
import type { Sink } from '../support/load';
import { isoTime } from '../support/walks';
import { Labwatch } from './labwatch';

interface CopyConnection {
  sendCopyFromChunk(bytes: Buffer): void;
  endCopyFrom(): void;
}

/** COPY is PostgreSQL's fastest way in. `pg` speaks it, but leaves the data to this hook. */
function copy(client: pg.Client, rows: Buffer): Promise<void> {
  return new Promise((resolve, reject) => {
    const query = new pg.Query('COPY row_per_sample FROM STDIN', (error) => (error ? reject(error) : resolve()));
    const handleCopyInResponse = (connection: CopyConnection): void => {
      connection.sendCopyFromChunk(rows);
      connection.endCopyFrom();
    };
    client.query(Object.assign(query, { handleCopyInResponse }));
  });
}

/** A table with a row for each sample, in the PostgreSQL of an idle Labwatch, so that version and settings match. */
export async function startRowTable(bench: Bench): Promise<Sink & { bytes(): Promise<number> }> {
  const lab = await Labwatch.start(bench);
  const admin = await lab.database();
  await admin.query(
    'CREATE TABLE row_per_sample (channel integer, time timestamptz, value float8 NOT NULL, PRIMARY KEY (channel, time))',
  );
  const number = async (sql: string): Promise<number> => Number((await admin.query<{ n: string }>(sql)).rows[0].n);
  const idle: pg.Client[] = [];
  return {
    format: {
      time: isoTime,
      record: (channel, value, time) => `${channel}\t${time}\t${value}\n`,
      body: (records) => records.join(''),
    },
    async write(body) {
      const client = idle.pop() ?? (await lab.database());
      await copy(client, body);
      idle.push(client);
    },
    count: () => number('SELECT count(*) AS n FROM row_per_sample'),
    bytes: () => number(`SELECT pg_total_relation_size('row_per_sample') AS n`),
  };
}
