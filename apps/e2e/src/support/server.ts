import { randomUUID } from 'node:crypto';
import type { Role } from '@labwatch/contracts';
import { beforeAll } from 'vitest';
import { embeddedDatabaseUrl } from '../../../server/src/platform/embedded-postgres/embedded-postgres';
import { Api } from './api';
import { Command, type Env, type Launch } from './command';
import { createDatabase, query } from './database';
import { temporaryFolder } from './folders';
import { freePort } from './ports';

export const ADMIN = { email: 'admin@labwatch.local', password: 'correct horse battery staple' };

export type UserApi = Api & { user: { public_id: string; email: string; password: string } };

const START_LIMIT_MS = 100_000;
const servers = new Set<Lab>();

/** A real `labwatch serve` on a port, data folder and database of its own. */
export class Lab {
  url!: string;
  dataDir!: string;
  databaseUrl!: string;
  admin!: Api;
  private settings?: Env;
  private readonly runs: Command[] = [];

  /** An empty DATABASE_URL gives the server its own PostgreSQL, and an empty INITIAL_ADMIN_PASSWORD a generated one. */
  constructor(
    private readonly env: Env = {},
    private readonly args: string[] = [],
    private readonly launch: Launch = {},
  ) {}

  get pid(): number {
    return this.runs.at(-1)!.child.pid!;
  }

  /** What the server has printed, over all its runs. */
  output(): string {
    return this.runs.map((run) => run.output).join('');
  }

  /** Starts the server: the first time afresh, after that on the same port and data. `changes` last for this run. */
  async start(changes: Env = {}): Promise<void> {
    servers.add(this);
    this.settings ??= await this.allocate();
    const settings = { ...this.settings, ...changes };
    const run = new Command(['serve', ...this.args], settings, this.dataDir, this.launch);
    this.runs.push(run);
    // Ends a start that hangs before the test times out, so that the failure shows the server's output.
    const limit = setTimeout(() => run.child.kill('SIGKILL'), START_LIMIT_MS);
    await run.printed('Labwatch is running at').finally(() => clearTimeout(limit));

    this.databaseUrl = settings.DATABASE_URL || (await embeddedDatabaseUrl(this.dataDir));
    this.admin ??= await this.signIn(
      settings.INITIAL_ADMIN_EMAIL!,
      settings.INITIAL_ADMIN_PASSWORD || /Password: +(\S+)/.exec(run.output)![1],
    );
  }

  /** Sends SIGTERM and gives the exit code. */
  async stop(): Promise<number | null | undefined> {
    return this.runs.at(-1)?.signal('SIGTERM');
  }

  async kill(): Promise<void> {
    await this.runs.at(-1)?.signal('SIGKILL');
  }

  api(token?: string): Api {
    return new Api(this.url, token);
  }

  async signIn(email: string, password: string): Promise<Api> {
    return this.api((await this.api().post('/auth/login', { email, password })).access_token);
  }

  async userWithRole(role: Role): Promise<UserApi> {
    const username = `${role}-${randomUUID().slice(0, 8)}`;
    const credentials = { email: `${username}@labwatch.local`, password: randomUUID() };
    const { public_id } = await this.admin.post('/users', { ...credentials, username, role });
    const api = await this.signIn(credentials.email, credentials.password);
    return Object.assign(api, { user: { public_id, ...credentials } });
  }

  sql<Row = any>(text: string, params?: unknown[]): Promise<Row[]> {
    return query(this.databaseUrl, text, params);
  }

  private async allocate(): Promise<Env> {
    const port = this.env.PORT ?? String(await freePort());
    this.url = `http://127.0.0.1:${port}`;
    this.dataDir = this.env.DATA_DIR ?? temporaryFolder();
    return {
      LOCAL_AGENT: 'false',
      INITIAL_ADMIN_EMAIL: ADMIN.email,
      INITIAL_ADMIN_PASSWORD: ADMIN.password,
      ...this.env,
      PORT: port,
      DATA_DIR: this.dataDir,
      DATABASE_URL: this.env.DATABASE_URL ?? (await createDatabase()),
    };
  }
}

/** Starts a server now. It is stopped at the end of the test file at the latest. */
export async function startServer(env?: Env, args?: string[], launch?: Launch): Promise<Lab> {
  const lab = new Lab(env, args, launch);
  await lab.start();
  return lab;
}

/** A server that runs for the whole of the surrounding file or suite. */
export function useServer(env?: Env, args?: string[]): Lab {
  const lab = new Lab(env, args);
  beforeAll(async () => {
    await lab.start();
    return () => lab.stop();
  });
  return lab;
}

export async function stopAllServers(): Promise<void> {
  await Promise.all([...servers].map((lab) => lab.stop()));
}
