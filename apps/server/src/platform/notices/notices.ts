import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import type { Notice } from '@labwatch/contracts';
import { Background, pause } from '../background';
import { messageOf } from '../database/database-errors';
import type { Transaction } from '../database/locks';
import { Postgres } from '../database/postgres';
import { Cached } from './cached';

/** What a cache can depend on. */
export type Subject = 'credentials' | 'events' | 'plugins' | 'experiments' | 'retention' | 'webhooks' | 'rules';

const CHANNEL = 'labwatch_notices';
const LOG_CHANNEL = 'labwatch_log';
const KEEP_ALIVE_MS = 10_000;

interface Envelope {
  sender: string;
  kind: string;
  body?: Notice;
}

/** Tells this server at once, and the others through NOTIFY, that something happened. Call it after the commit. */
@Injectable()
export class Notices implements OnModuleInit {
  private readonly logger = new Logger('Notices');
  private readonly sender = randomUUID();
  private readonly listeners = new EventEmitter().setMaxListeners(0);

  constructor(
    private readonly postgres: Postgres,
    private readonly background: Background,
  ) {}

  changed(subject: Subject): Promise<void> {
    return this.send(subject);
  }

  /** Also calls the listener after a lost connection, during which anything may have changed. */
  onChange(subject: Subject, listener: () => void): void {
    this.listeners.on(subject, listener).on('listening', listener);
  }

  cached<T>(subjects: Subject[], load: () => Promise<T>): Cached<T> {
    const cached = new Cached(load);
    for (const subject of subjects) this.onChange(subject, () => cached.clear());
    return cached;
  }

  /** Pushes a notice to the live readers of its topic. */
  announce(notice: Notice): Promise<void> {
    return this.send('notice', notice);
  }

  /** Announces when, and only if, the caller's transaction commits. */
  async announceOnCommit(db: Transaction, notice: Notice): Promise<void> {
    const envelope: Envelope = { sender: '', kind: 'notice', body: notice };
    await db.query('SELECT pg_notify($1, $2)', [CHANNEL, JSON.stringify(envelope)]);
  }

  onNotice(listener: (notice: Notice) => void): void {
    this.listeners.on('notice', listener);
  }

  onLogAppend(listener: (id: number) => void): void {
    this.listeners.on(LOG_CHANNEL, listener);
  }

  onModuleInit(): void {
    this.background.repeat('Listening for notices', (stop) =>
      this.postgres.withSession(async (client, signal) => {
        client.on('notification', ({ channel, payload = '' }) => this.receive(channel, payload));
        await client.query(`LISTEN ${CHANNEL}; LISTEN ${LOG_CHANNEL}`);
        this.listeners.emit('listening');
        while (!signal.aborted) {
          await client.query('SELECT 1');
          await pause(KEEP_ALIVE_MS, signal);
        }
      }, stop),
    );
  }

  private receive(channel: string, payload: string): void {
    if (channel === LOG_CHANNEL) return void this.listeners.emit(LOG_CHANNEL, Number(payload));
    const { sender, kind, body } = JSON.parse(payload) as Envelope;
    if (sender !== this.sender) this.listeners.emit(kind, body);
  }

  private async send(kind: string, body?: Notice): Promise<void> {
    this.listeners.emit(kind, body);
    const envelope: Envelope = { sender: this.sender, kind, body };
    // The change is committed, so it must not be reported as failed. The others' caches expire by themselves.
    await this.postgres.pool
      .query('SELECT pg_notify($1, $2)', [CHANNEL, JSON.stringify(envelope)])
      .catch((error: unknown) => this.logger.warn(`Other servers were not told of a change: ${messageOf(error)}`));
  }
}
