import { createHash } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { Client, Pool } from 'pg';
import type { Config } from '../config/config';
import { messageOf } from '../database/database-errors';
import { CONNECTION_OPTIONS } from '../database/postgres';

const CLOSE_LIMIT_MS = 2000;
/** Jobs wait on the network, so many can run at once, and a slow one must not keep others waiting. */
const WORKER_OPTIONS = { concurrency: 500, maxStalledCount: 0, runRetryDelay: 1000 };
const defaultJobOptions = { removeOnComplete: 100, removeOnFail: 100, keepLogs: 0 };

interface Part {
  on(event: 'error', listener: (error: Error) => void): unknown;
  waitUntilReady(): Promise<unknown>;
  close(force?: boolean): Promise<void>;
}

interface Backend {
  queue: Part & { addBulk(jobs: { name: string; data: string }[]): Promise<unknown> };
  worker: Part;
  isConnected(): boolean;
  disconnect(): void;
}

type Processor = (job: { data: string }) => Promise<void>;

/**
 * Spreads work over the servers through BullMQ: on Redis when REDIS_URL is set, and on PostgreSQL otherwise.
 * A job is only the id of a row. It may be lost or repeated, so the row must say whether the work is still to be done.
 */
export class JobQueue {
  private readonly logger = new Logger('Queue');
  private ready = false;
  private lastFailure: string | null = null;

  private constructor(private readonly backend: Backend) {
    for (const part of [backend.queue, backend.worker]) part.on('error', (error) => this.report(error));
    Promise.all([backend.queue.waitUntilReady(), backend.worker.waitUntilReady()]).then(
      () => (this.ready = true),
      (error: unknown) => this.report(error),
    );
  }

  /** Does not wait for a connection. BullMQ is loaded only now, which spares a server that queues nothing. */
  static async open(config: Config, name: string, work: (id: string) => Promise<void>): Promise<JobQueue> {
    const open = config.settings.REDIS_URL ? onRedis : onPostgres;
    return new JobQueue(await open(config, name, ({ data }) => work(data)));
  }

  get isAvailable(): boolean {
    return this.ready && this.backend.isConnected();
  }

  /** Says whether the queue took the jobs. */
  async add(ids: string[]): Promise<boolean> {
    if (!this.isAvailable) return false;
    try {
      await this.backend.queue.addBulk(ids.map((data) => ({ name: 'work', data })));
      this.lastFailure = null;
      return true;
    } catch (error) {
      this.report(error);
      return false;
    }
  }

  async close(): Promise<void> {
    this.ready = false;
    // Closing waits for a backend that is away.
    const closed = Promise.allSettled([this.backend.worker.close(true), this.backend.queue.close()]);
    await Promise.race([closed, delay(CLOSE_LIMIT_MS)]);
    this.backend.disconnect();
  }

  private report(error: unknown): void {
    const failure = messageOf(error);
    if (failure !== this.lastFailure) this.logger.warn(`The job queue failed: ${failure}`);
    this.lastFailure = failure;
  }
}

async function onRedis(config: Config, name: string, processor: Processor): Promise<Backend> {
  const [{ Queue, Worker }, { Redis }] = await Promise.all([import('bullmq'), import('ioredis')]);
  const connection = new Redis(config.settings.REDIS_URL!, { maxRetriesPerRequest: null });
  // Installations that share a Redis must not take each other's jobs. The servers of one have the same key.
  const prefix = `labwatch:${createHash('sha256').update(`queue ${config.secretKey}`).digest('hex').slice(0, 8)}`;
  return {
    queue: new Queue(name, { connection, prefix, defaultJobOptions }),
    worker: new Worker(name, processor, { connection, prefix, ...WORKER_OPTIONS }),
    isConnected: () => connection.status === 'ready',
    disconnect: () => connection.disconnect(),
  };
}

/** BullMQ takes its listeners off a connection that it closes. An error at that moment would end the process. */
class QuietClient extends Client {
  override emit(event: string | symbol, ...args: unknown[]): boolean {
    return this.listenerCount(event) > 0 && super.emit(event, ...args);
  }
}

async function onPostgres(config: Config, name: string, processor: Processor): Promise<Backend> {
  const { Queue, Worker, createPostgresBackend, runMigrations, DEFAULT_SCHEMA } = await import('bullmq');
  const connection = new Pool({
    ...CONNECTION_OPTIONS,
    // A job need not outlast a crash, so nothing waits for the disk.
    options: `${CONNECTION_OPTIONS.options} -c synchronous_commit=off -c search_path=${DEFAULT_SCHEMA}`,
    connectionString: config.databaseUrl,
    Client: QuietClient,
    // The worker keeps one to listen on.
    max: 3,
  }).on('error', () => undefined);
  try {
    const client = await connection.connect();
    await runMigrations(client, DEFAULT_SCHEMA).finally(() => client.release());
  } catch (error) {
    // The queue then never becomes available, and its user does the work without it.
    new Logger('Queue').warn(`The job queue's tables cannot be created: ${messageOf(error)}`);
  }
  return {
    queue: new Queue(name, { connection, defaultJobOptions }, createPostgresBackend),
    worker: new Worker(name, processor, { connection, ...WORKER_OPTIONS }, createPostgresBackend),
    isConnected: () => true,
    disconnect: () => void connection.end(),
  };
}
