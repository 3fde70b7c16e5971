import type { Bench } from '../support/bench';
import type { Sink } from '../support/load';

/** In Unix seconds, without its end. */
export interface Span {
  start: number;
  end: number;
}

/** A running time-series database that takes line protocol. */
export interface System extends Sink {
  /** Waits until what was written is in its compressed form, and gives its size with indexes. */
  bytesAtRest(): Promise<number>;
  /** The lowest and highest values of the only channel, in `points / 2` buckets. */
  thinned(span: Span, points: number): Promise<number[]>;
}

export interface Peer {
  name: string;
  /** Gives undefined if the peer is not installed. */
  start(bench: Bench, options?: { compactSoon: boolean }): Promise<System | undefined>;
}
