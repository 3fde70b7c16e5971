import {
  Buckets,
  concatSeries,
  decodeChunk,
  EMPTY_SERIES,
  extremesOf,
  intersect,
  overlaps,
  overlay,
  thinningWidth,
  toSamples,
  within,
  type Bucket,
  type Direction,
  type Sample,
  type Series,
  type Summary,
  type TimeRange,
} from '@labwatch/timeseries';
import type { Queryable } from '../platform/database/postgres';
import { rangeOf, readChunks, readChunksIn, summarizeChunks, type ChunkTotals } from './chunk-queries';

const CHUNKS_PER_FETCH = 256;
const NOWHERE: TimeRange = { start: Infinity, end: -Infinity };

/** Reads one event: its chunks, with its writes that are still in the log laid over them. */
export class EventReader {
  private readonly folded: TimeRange;

  constructor(
    private readonly db: Queryable,
    readonly key: number,
    private readonly totals: ChunkTotals | undefined,
    private readonly writes: Series,
  ) {
    this.folded = totals ? rangeOf(totals) : NOWHERE;
  }

  /** No sample lies outside it. */
  get extent(): TimeRange {
    const { times } = this.writes;
    if (times.length === 0) return this.folded;
    return {
      start: Math.min(this.folded.start, times[0]),
      end: Math.max(this.folded.end, times[times.length - 1] + 1),
    };
  }

  /** Fetches one chunk first and more each time, so that a glance is cheap and a long read makes few trips. */
  async *blocks(range: TimeRange, direction: Direction, chunksPerFetch = CHUNKS_PER_FETCH): AsyncGenerator<Series> {
    const forward = direction === 'oldest first';
    let rest = range;
    for (let limit = 1; overlaps(rest, this.folded); limit = Math.min(4 * limit, chunksPerFetch)) {
      const chunks = await readChunksIn(this.db, this.key, rest, direction, limit);
      for (const chunk of chunks) {
        const edge = forward ? chunk.lastTime + 1 : chunk.firstTime;
        const [before, after] = [
          { start: rest.start, end: edge },
          { start: edge, end: rest.end },
        ];
        const covered = intersect(rest, forward ? before : after);
        rest = forward ? after : before;
        yield this.overlaid(decodeChunk(chunk.data), covered);
      }
      if (chunks.length < limit) break;
    }
    yield this.overlaid(EMPTY_SERIES, rest);
  }

  async first(range: TimeRange, direction: Direction): Promise<Sample | null> {
    for await (const { times, values } of this.blocks(range, direction)) {
      const index = direction === 'oldest first' ? 0 : times.length - 1;
      if (times.length > 0) return { time: times[index], value: values[index] };
    }
    return null;
  }

  /**
   * Exact, in buckets counted from the range's start. Decodes only the chunks that their summaries cannot settle.
   * With `slack`, a bucket's end moves by up to that much to the end of a chunk, which then need not be decoded.
   */
  async buckets(range: TimeRange, width: number, slack = 0): Promise<Bucket[]> {
    const buckets = new Buckets(range.start, width);
    let start = range.start;
    if (overlaps(range, this.folded)) {
      const late = within(this.writes, intersect(range, this.folded)).times;
      const { summaries, unsettled } = await summarizeChunks(this.db, this.key, range, { width, slack }, late);
      for (const summary of summaries) buckets.addSummary(summary, summary.start);
      for (let from = 0; from < unsettled.length; from += CHUNKS_PER_FETCH) {
        for (const chunk of await readChunks(this.db, unsettled.slice(from, from + CHUNKS_PER_FETCH))) {
          const end = Math.min(chunk.lastTime + 1, range.end);
          buckets.addSeries(this.overlaid(decodeChunk(chunk.data), { start, end }));
          start = end;
        }
      }
    }
    buckets.addSeries(this.overlaid(EMPTY_SERIES, { start, end: range.end }));
    return buckets.list();
  }

  async summary(range: TimeRange): Promise<Summary | null> {
    return (await this.buckets(range, Math.max(1, range.end - range.start))).at(0) ?? null;
  }

  async count(range: TimeRange): Promise<number> {
    const unfolded = (): number => this.overlaid(EMPTY_SERIES, range).times.length;
    if (!this.totals || !overlaps(range, this.folded)) return unfolded();
    const coversChunks = range.start <= this.folded.start && range.end >= this.folded.end;
    if (coversChunks && within(this.writes, this.folded).times.length === 0) return this.totals.count + unfolded();
    return (await this.summary(range))?.count ?? 0;
  }

  /** Every sample if they fit, and otherwise the first, the last and each bucket's extremes. */
  async thinned(range: TimeRange, maxPoints: number): Promise<Sample[]> {
    const first = await this.first(range, 'oldest first');
    const last = await this.first(range, 'newest first');
    if (!first || !last) return [];
    const filled = { start: first.time, end: last.time + 1 };
    const width = thinningWidth(first.time, last.time, maxPoints);
    const buckets = await this.buckets(filled, width, Math.floor(width / 3));
    if (buckets.reduce((total, { count }) => total + count, 0) > maxPoints) return extremesOf(buckets, [first, last]);
    const blocks: Series[] = [];
    for await (const block of this.blocks(filled, 'oldest first')) blocks.push(block);
    return toSamples(concatSeries(blocks));
  }

  private overlaid(stored: Series, range: TimeRange): Series {
    return overlay(within(stored, range), within(this.writes, range));
  }
}
