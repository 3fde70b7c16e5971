import { countBefore, part, type Series } from './series';

const TARGET_SAMPLES = 1000;
/** A chunk with fewer samples takes in its new neighbours. One with more is rewritten only by a write inside it. */
const SMALL_SAMPLES = 700;
/** Bounds the memory of one rewrite, however widely late samples are scattered. */
const MAX_CHUNKS_PER_REWRITE = 64;

export interface ChunkSpan {
  count: number;
  firstTime: number;
  lastTime: number;
}

/** Chunks that follow one another, to be replaced by their samples with these writes laid over them. */
export interface Rewrite {
  replaces: ChunkSpan[];
  writes: Series;
}

/**
 * Divides an event's writes so that no new chunk overlaps one that stays.
 * `chunks` are, in time order, all that lie among the writes and the nearest on each side.
 */
export function planRewrites(chunks: readonly ChunkSpan[], writes: Series): Rewrite[] {
  const before = (time: number): number => countBefore(writes.times, time);
  const rewrites: Rewrite[] = [];
  let replaces: ChunkSpan[] = [];
  let planned = 0;
  const close = (upTo: number): void => {
    if (upTo > planned) rewrites.push({ replaces, writes: part(writes, planned, upTo) });
    replaces = [];
    planned = upTo;
  };

  chunks.forEach((chunk, index) => {
    const small = chunk.count < SMALL_SAMPLES;
    const from = small ? (chunks[index - 1]?.lastTime ?? -Infinity) + 1 : chunk.firstTime;
    const to = small ? (chunks[index + 1]?.firstTime ?? Infinity) : chunk.lastTime + 1;
    const touched = before(to) > before(from);
    if (!touched || replaces.length === MAX_CHUNKS_PER_REWRITE) close(before(chunk.firstTime));
    if (touched) replaces.push(chunk);
  });
  close(writes.times.length);
  return rewrites;
}

/** Equal parts rather than full ones and a rest, which the next fold would have to rewrite. */
export function splitIntoChunks(series: Series): Series[] {
  const { length } = series.times;
  const count = length === 0 ? 0 : Math.max(1, Math.round(length / TARGET_SAMPLES));
  const edge = (index: number): number => Math.round((index * length) / count);
  return Array.from({ length: count }, (_, index) => part(series, edge(index), edge(index + 1)));
}
