import { BatchBuilder, type SampleBatch } from './batch';
import { EMPTY_SERIES, type Series } from './series';

export type Direction = 'oldest first' | 'newest first';

export interface MergeSource {
  key: number;
  /** No sample of this source comes earlier in the merge. It is not read until the merge gets there. */
  bound: number;
  /** Follow one another in the merge's direction. */
  blocks: AsyncIterator<Series>;
}

interface Head {
  source: MergeSource;
  block: Series;
  index: number;
  rank: number;
}

const precedes = (a: Head, b: Head): boolean => a.rank < b.rank || (a.rank === b.rank && a.source.key < b.source.key);

function sinkTop(heap: Head[]): void {
  const sinking = heap[0];
  let at = 0;
  for (let child = 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
    if (!precedes(heap[child], sinking)) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = sinking;
}

/** Interleaves events by time, and by key within a time, holding one block of each. */
export async function* mergeByTime(
  sources: readonly MergeSource[],
  direction: Direction,
  batchSize: number,
): AsyncGenerator<SampleBatch> {
  const step = direction === 'oldest first' ? 1 : -1;
  const heap = sources
    .map((source): Head => ({ source, block: EMPTY_SERIES, index: 0, rank: step * source.bound }))
    .sort((a, b) => (precedes(a, b) ? -1 : 1));
  const hasSample = ({ index, block }: Head): boolean => index >= 0 && index < block.times.length;

  let batch = new BatchBuilder(batchSize);
  while (heap.length > 0) {
    const head = heap[0];
    if (hasSample(head)) {
      batch.add(head.source.key, head.block.times[head.index], head.block.values[head.index]);
      head.index += step;
    } else {
      const next = await head.source.blocks.next();
      if (next.done) {
        heap[0] = heap[heap.length - 1];
        heap.pop();
      } else {
        head.block = next.value;
        head.index = step > 0 ? 0 : next.value.times.length - 1;
      }
    }
    if (hasSample(head)) head.rank = step * head.block.times[head.index];
    if (heap.length > 1) sinkTop(heap);
    if (batch.length === batchSize) {
      yield batch.build();
      batch = new BatchBuilder(batchSize);
    }
  }
  if (batch.length > 0) yield batch.build();
}
