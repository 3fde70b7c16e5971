import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import pg from 'pg';
import { WebSocket } from 'ws';
import type { Datapoint, Page, SeriesReply, Storage } from '@labwatch/contracts';
import type { Bench } from '../support/bench';
import { Http } from '../support/http';
import { steady } from '../support/measure';
import { freePort, Program } from '../support/program';
import { isoTime, LINE_PROTOCOL } from '../support/walks';
import type { Span, System } from './system';

export const ADMIN = { email: 'admin@labwatch.local', password: 'only for the benchmark' };
/** Longer than the lull that the server waits for before it folds. */
const REST_MS = 4000;

/** The built `labwatch serve` with its embedded PostgreSQL, in a temporary folder. */
export class Labwatch implements System {
  readonly format = LINE_PROTOCOL;
  /** Signed in as the admin. */
  http!: Http;
  token!: string;
  program!: Program;
  private onlyEvent?: string;

  private constructor(
    private readonly bench: Bench,
    readonly url: string,
    readonly dataDir: string,
    private readonly settings: NodeJS.ProcessEnv,
  ) {}

  static async start(bench: Bench, settings: NodeJS.ProcessEnv = {}): Promise<Labwatch> {
    const lab = new Labwatch(bench, `http://127.0.0.1:${await freePort()}`, await bench.folder(), settings);
    await lab.launch();
    lab.token = (await new Http(lab.url).post<{ access_token: string }>('/api/v1/auth/login', ADMIN)).access_token;
    lab.http = new Http(lab.url, { authorization: `Bearer ${lab.token}` });
    return lab;
  }

  /** Starts the process, also after `program.stop()`. The developer's own settings do not reach it. */
  async launch(): Promise<void> {
    const env = {
      PATH: process.env.PATH,
      POSTGRES_BIN_DIR: process.env.POSTGRES_BIN_DIR,
      PORT: new URL(this.url).port,
      DATA_DIR: this.dataDir,
      LOCAL_AGENT: 'false',
      INITIAL_ADMIN_PASSWORD: ADMIN.password,
      ...this.settings,
    };
    const execArgv = this.bench.options.profile ? ['--cpu-prof', `--cpu-prof-dir=${process.cwd()}`] : [];
    const child = fork(resolve('bin/labwatch.js'), ['serve'], { cwd: this.dataDir, env, execArgv, silent: true });
    this.program = new Program(this.bench, child);
    await this.program.until((output) => output.includes('Labwatch is running at'));
  }

  write(body: Buffer): Promise<string> {
    return this.http.send('POST', '/write', body);
  }

  async count(): Promise<number> {
    return (await this.http.get<Page<Datapoint>>('/api/v1/datapoints')).total;
  }

  /** The server leaves a last few thousand samples in its log for a quarter of an hour, and then they count too. */
  async bytesAtRest(): Promise<number> {
    const [bytes] = await steady(REST_MS, async () => {
      const storage = await this.http.get<Storage>('/api/v1/system/storage');
      return [storage.bytes, storage.unfolded_samples];
    });
    return bytes;
  }

  async thinned({ start, end }: Span, points: number): Promise<number[]> {
    const id = (this.onlyEvent ??= (await this.eventIds())[0]);
    const request = { event_public_ids: [id], start: isoTime(start), end: isoTime(end), max_points: points };
    return (await this.http.post<SeriesReply>('/api/v1/datapoints/series', request))[id].map(({ value }) => value);
  }

  /** The events that have samples. */
  async eventIds(): Promise<string[]> {
    return (await this.http.get<Datapoint[]>('/api/v1/datapoints/latest')).map((point) => point.event_public_id);
  }

  async socket(path: string): Promise<WebSocket> {
    const headers = { authorization: `Bearer ${this.token}` };
    const socket = new WebSocket(this.url.replace('http', 'ws') + path, { headers, skipUTF8Validation: true });
    await once(socket, 'open');
    this.bench.defer(() => socket.terminate());
    return socket.on('error', () => socket.terminate());
  }

  /** A connection to the embedded PostgreSQL. */
  async database(): Promise<pg.Client> {
    const read = (file: string): Promise<string> => readFile(join(this.dataDir, 'postgres', file), 'utf8');
    const port = Number((await read('data/postmaster.pid')).split('\n')[3]);
    const password = (await read('password')).trim();
    const client = new pg.Client({ host: '127.0.0.1', port, user: 'labwatch', password, database: 'postgres' });
    await client.connect();
    this.bench.defer(() => client.end());
    return client;
  }
}
