import type { ClientBase } from 'pg';
import { concatSeries, decodeChunk, subtract, within, type TimeRange } from '@labwatch/timeseries';
import { inTransaction } from '../platform/database/postgres';
import { rangeOf, readChunksIn } from './chunk-queries';
import { ChunkWriter, holdEvents } from './chunk-writer';

export interface Removal {
  key: number;
  ranges: TimeRange[];
}

/** Removes an event's folded samples in the ranges. Only the leader calls this. */
export async function removeRanges(client: ClientBase, { key, ranges }: Removal): Promise<void> {
  await inTransaction(client, async () => {
    if ((await holdEvents(client, [key])).length === 0) return;
    const writer = new ChunkWriter(client);
    for (const range of ranges) {
      await writer.removeInside(key, range);
      // At most one chunk is left across each end.
      for (const chunk of await readChunksIn(client, key, range, 'oldest first', 2)) {
        const samples = decodeChunk(chunk.data);
        const kept = concatSeries(subtract(rangeOf(chunk), [range]).map((side) => within(samples, side)));
        if (kept.times.length < chunk.count) writer.replace(key, [chunk], kept);
      }
      await writer.flush();
    }
    await writer.finish();
  });
}
