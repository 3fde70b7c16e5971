import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import type { Client } from 'pg';
import { Leadership } from '../platform/database/leadership';
import { Notices } from '../platform/notices/notices';
import { pause } from '../platform/background';
import { fold } from './fold';
import { isFoldDue, isQuiet } from './fold-policy';
import { IngestLog } from './ingest-log';
import { removeRanges, type Removal } from './remove-ranges';

const TICK_MS = 100;
const REMOVAL_INTERVAL_MS = 15 * 60_000;

async function foldLimit(client: Client): Promise<number> {
  const { rows } = await client.query<{ limit: number }>(
    `SELECT least(head, (SELECT min(position) FROM log_cursors WHERE name <> 'fold')) AS limit FROM log_extent`,
  );
  return rows[0].limit;
}

/** The one writer of chunks. On the leader it folds the log and removes expired samples. */
@Injectable()
export class Compactor implements OnApplicationBootstrap {
  private findExpired = (): Promise<Removal[]> => Promise.resolve([]);
  private foldedAt = performance.now();
  private writtenAt = performance.now();
  private removedAt = -Infinity;
  private logHasSlack = true;

  constructor(
    private readonly log: IngestLog,
    private readonly leadership: Leadership,
    private readonly notices: Notices,
  ) {}

  /** Asks regularly, and after each change of the retention settings, what is to be removed. */
  removeExpired(findExpired: () => Promise<Removal[]>): void {
    this.findExpired = findExpired;
  }

  onApplicationBootstrap(): void {
    this.log.follow(() => (this.writtenAt = performance.now()));
    this.notices.onChange('retention', () => (this.removedAt = -Infinity));
    this.leadership.lead('Folding', async (client, signal) => {
      while (!signal.aborted) {
        await this.step(client, signal);
        await pause(TICK_MS, signal);
      }
    });
  }

  private async step(client: Client, signal: AbortSignal): Promise<void> {
    const now = performance.now();
    const sinceWriteMs = now - this.writtenAt;
    if (isFoldDue({ ...this.log.backlog, sinceFoldMs: now - this.foldedAt, sinceWriteMs })) {
      await this.foldLog(client, signal);
    } else if (this.logHasSlack && isQuiet(sinceWriteMs)) {
      // Giving space back locks the log for a moment, so it waits for a lull.
      await client.query('VACUUM ingest_log');
      this.logHasSlack = false;
    }
    if (now - this.removedAt >= REMOVAL_INTERVAL_MS) await this.remove(client, signal);
  }

  /** Never passes another cursor, whose owner has yet to read those entries. So it first lets them reach the head. */
  private async foldLog(client: Client, signal: AbortSignal): Promise<void> {
    const { folded, head } = await this.log.extent(client);
    if (head === folded) return;
    let limit: number;
    while ((limit = await foldLimit(client)) < head) {
      await pause(TICK_MS, signal);
      if (signal.aborted) return;
    }
    await fold(client, await this.log.read(client, folded, limit), limit);
    this.log.forgetUpTo(limit);
    this.foldedAt = performance.now();
    this.logHasSlack = true;
    // Autovacuum comes once a minute, by when a busy log would have grown by a gigabyte.
    await client.query('VACUUM (TRUNCATE false) ingest_log');
  }

  private async remove(client: Client, signal: AbortSignal): Promise<void> {
    this.removedAt = performance.now();
    const removals = await this.findExpired();
    if (removals.length > 0) await this.foldLog(client, signal);
    for (const removal of removals) if (!signal.aborted) await removeRanges(client, removal);
  }
}
