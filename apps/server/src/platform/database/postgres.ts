import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Client, Pool, TypeOverrides, types, type ClientBase, type ClientConfig } from 'pg';
import { Config } from '../config/config';

export type Queryable = Pick<Pool, 'query'>;

export const CONNECTION_OPTIONS = {
  application_name: 'labwatch',
  connectionTimeoutMillis: 15_000,
  keepAlive: true,
  keepAliveInitialDelayMillis: 10_000,
  // Floats must cross the wire exactly, and the log's append relies on a fresh snapshot for each statement.
  options: '-c extra_float_digits=3 -c jit=off -c default_transaction_isolation=read\\ committed',
} satisfies ClientConfig;

// A lost connection also fails the query in flight or the next one, which is where it is handled.
const ignore = (): void => undefined;

export async function inTransaction<T>(client: ClientBase, work: () => Promise<T>, mode = ''): Promise<T> {
  await client.query(`BEGIN ${mode}`);
  try {
    const result = await work();
    await client.query('COMMIT');
    return result;
  } catch (error) {
    await client.query('ROLLBACK').catch(ignore);
    throw error;
  }
}

/** Plain pg for the sample path. Its bigints are times and counts, which all fit a float64, so they come as numbers. */
@Injectable()
export class Postgres implements OnApplicationShutdown {
  readonly pool: Pool;
  /** Apart from `pool`, so that slow reads never hold up an acknowledgement. */
  readonly appendPool: Pool;
  private readonly options: ClientConfig;

  constructor(config: Config) {
    const overrides = new TypeOverrides();
    overrides.setTypeParser(types.builtins.INT8, Number);
    this.options = { ...CONNECTION_OPTIONS, connectionString: config.databaseUrl, types: overrides };
    this.pool = this.createPool(8);
    this.appendPool = this.createPool(1);
  }

  /** A connection of the caller's own, for what lasts as long as a session: LISTEN and locks. */
  async withSession(work: (client: Client, ended: AbortSignal) => Promise<void>, stop: AbortSignal): Promise<void> {
    const client = new Client(this.options);
    const ended = new AbortController();
    const end = (reason: unknown): void => ended.abort(reason);
    client.on('error', end);
    stop.addEventListener('abort', end);
    try {
      await client.connect();
      await work(client, ended.signal);
      if (!stop.aborted) ended.signal.throwIfAborted();
    } finally {
      stop.removeEventListener('abort', end);
      await client.end();
    }
  }

  inSnapshot<T>(work: (client: Queryable) => Promise<T>): Promise<T> {
    return this.transaction(work, 'ISOLATION LEVEL REPEATABLE READ READ ONLY');
  }

  async transaction<T>(work: (client: Queryable) => Promise<T>, mode = ''): Promise<T> {
    const client = await this.pool.connect();
    try {
      return await inTransaction(client, () => work(client), mode);
    } finally {
      client.release();
    }
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all([this.pool.end(), this.appendPool.end()]);
  }

  private createPool(max: number): Pool {
    return new Pool({ ...this.options, max, idleTimeoutMillis: 60_000 })
      .on('error', ignore)
      .on('connect', (client) => client.on('error', ignore));
  }
}
