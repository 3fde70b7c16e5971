import { Injectable, type OnModuleInit } from '@nestjs/common';
import { decodeLogEntry, encodeLogEntry, type SampleBatch } from '@labwatch/timeseries';
import { Background } from '../platform/background';
import { Postgres, type Queryable } from '../platform/database/postgres';
import { Notices } from '../platform/notices/notices';
import { Wakeup } from '../platform/wakeup';

/** Covers a lost notification, and learns of another server's fold. */
const POLL_MS = 1000;
const APPEND_TIMEOUT_MS = 30_000;
const BYTES_PER_FETCH = 4 * 1024 * 1024;

/** Entries up to `folded` are in chunks and gone from the log. Ids have no gaps, and `head` is the last. */
export interface LogExtent {
  folded: number;
  head: number;
}

export interface Backlog {
  entries: number;
  samples: number;
}

/** Appends to the ingest log and follows it. Entries never change, so the unfolded ones are cached by id. */
@Injectable()
export class IngestLog implements OnModuleInit {
  private readonly cache = new Map<number, SampleBatch>();
  private readonly followers: ((batch: SampleBatch) => void)[] = [];
  private readonly wakeup = new Wakeup();
  private cachedSamples = 0;
  private folded = 0;
  private followed = 0;
  private appending: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly postgres: Postgres,
    private readonly notices: Notices,
    private readonly background: Background,
  ) {}

  async onModuleInit(): Promise<void> {
    this.followed = (await this.extent(this.postgres.pool)).head;
    this.notices.onLogAppend((id) => {
      // The notification of this server's own entry can overtake the reply that names it.
      void this.appending.then(() => id > this.followed && this.wakeup.wake());
    });
    this.background.repeat('Following the ingest log', async (signal) => {
      await this.catchUp();
      await this.wakeup.wait(POLL_MS, signal);
    });
  }

  get backlog(): Backlog {
    return { entries: this.cache.size, samples: this.cachedSamples };
  }

  /** Calls the follower with each new entry, from any server, in order. One that is folded first can be missed. */
  follow(follower: (batch: SampleBatch) => void): void {
    this.followers.push(follower);
  }

  /** Resolves once the batches are committed, as one entry. */
  append(batches: readonly SampleBatch[]): Promise<void> {
    const entry = encodeLogEntry(batches);
    const query = { name: 'append', text: 'SELECT append_to_log($1) AS id', query_timeout: APPEND_TIMEOUT_MS };
    const appended = this.postgres.appendPool.query<{ id: number }>(query, [entry]).then(({ rows }) => {
      this.remember(rows[0].id, decodeLogEntry(entry));
      this.deliver();
    });
    this.appending = appended.catch(() => undefined);
    return appended;
  }

  async extent(db: Queryable): Promise<LogExtent> {
    const { rows } = await db.query<LogExtent>({ name: 'extent', text: 'SELECT folded, head FROM log_extent' });
    return rows[0];
  }

  /**
   * The entries after `after`, up to and including `upTo`.
   * Outside a snapshot a fold may take some meanwhile. Then all before them are left out too: they are in chunks.
   */
  async read(db: Queryable, after: number, upTo: number): Promise<SampleBatch[]> {
    let batches: SampleBatch[] = [];
    for (let id = after + 1; id <= upTo;) {
      const cached = this.cache.get(id);
      if (cached) {
        batches.push(cached);
        id++;
        continue;
      }
      let last = id;
      while (last < upTo && !this.cache.has(last + 1)) last++;
      const rows = await this.fetch(db, id, last);
      if (rows[0]?.id !== id) batches = [];
      for (const row of rows) batches.push(this.remember(row.id, decodeLogEntry(row.payload)));
      id = (rows.at(-1)?.id ?? last) + 1;
    }
    return batches;
  }

  /** Drops from the cache what is now in chunks. */
  forgetUpTo(folded: number): void {
    this.folded = Math.max(this.folded, folded);
    for (const [id, batch] of this.cache) {
      if (id > this.folded) continue;
      this.cache.delete(id);
      this.cachedSamples -= batch.keys.length;
    }
    this.followed = Math.max(this.followed, this.folded);
  }

  private async fetch(db: Queryable, first: number, last: number): Promise<{ id: number; payload: Buffer }[]> {
    const { rows } = await db.query<{ id: number; payload: Buffer }>(
      `SELECT id, payload FROM (
         SELECT id, payload, sum(length(payload)) OVER (ORDER BY id) - length(payload) AS bytes_before
         FROM ingest_log WHERE id BETWEEN $1 AND $2
       ) entries WHERE bytes_before < $3 ORDER BY id`,
      [first, last, BYTES_PER_FETCH],
    );
    return rows;
  }

  private async catchUp(): Promise<void> {
    const followed = this.followed;
    const { folded, head } = await this.extent(this.postgres.pool);
    if (head < followed) this.startOver(head);
    this.forgetUpTo(folded);
    await this.appending;
    await this.read(this.postgres.pool, folded, head);
    this.deliver();
  }

  /** The database went back in time, as after a restore, so its ids will be used again. */
  private startOver(head: number): void {
    this.cache.clear();
    this.cachedSamples = this.folded = 0;
    this.followed = head;
  }

  private remember(id: number, batch: SampleBatch): SampleBatch {
    if (id > this.folded && !this.cache.has(id)) {
      this.cache.set(id, batch);
      this.cachedSamples += batch.keys.length;
    }
    return batch;
  }

  private deliver(): void {
    for (let batch; (batch = this.cache.get(this.followed + 1));) {
      this.followed++;
      for (const follower of this.followers) follower(batch);
    }
  }
}
