import type { Statistics } from '@labwatch/contracts';
import { useCallback, useSyncExternalStore } from 'react';
import { serverNow } from '../live/clock';
import { watch } from '../live/connection';
import { api } from '../shared/api';
import { toIso, toMillis } from '../shared/format';
import { inBatches } from './channel-feed';
import { extentOf, isLive } from './time-range';
import type { TimeRange } from './time-range';

const GATHER_MS = 100;
const SHORTEST_PAUSE_MS = 2000;
const LONGEST_PAUSE_MS = 30_000;
/** The pause is this many times what a round took, so a costly range or a busy server is asked less often. */
const PAUSE_FACTOR = 20;

/** The exact statistics of one range, fetched together for all the channels that any chart shows over it. */
class RangeStatistics {
  results = new Map<string, Statistics | undefined>();
  private readonly listeners = new Map<() => void, string>();
  private readonly timer = setInterval(() => this.tick(), GATHER_MS);
  private outdated = false;
  private fetching = false;
  private pausedUntil = 0;

  constructor(
    private readonly range: TimeRange,
    private readonly onUnused: () => void,
  ) {}

  subscribe(eventId: string, listener: () => void): () => void {
    this.listeners.set(listener, eventId);
    const unwatch = watch({
      events: isLive(this.range) ? [] : [eventId],
      onReady: () => (this.outdated = true),
      // The stream thins a burst, so any sample from before the end may stand for some inside the range.
      onPoint: ({ timestamp }) => (this.outdated ||= toMillis(timestamp) < extentOf(this.range, serverNow())[1]),
    });
    return () => {
      unwatch();
      this.listeners.delete(listener);
      if (this.listeners.size > 0) return;
      clearInterval(this.timer);
      this.onUnused();
    };
  }

  private tick(): void {
    if (this.fetching || document.hidden) return;
    const ids = [...new Set(this.listeners.values())];
    const due = (this.outdated || isLive(this.range)) && performance.now() >= this.pausedUntil;
    if (due || ids.some((id) => !this.results.has(id))) void this.fetch(ids);
  }

  private async fetch(ids: string[]): Promise<void> {
    this.fetching = true;
    this.outdated = false;
    const began = performance.now();
    const [from, to] = extentOf(this.range, serverNow());
    const oneBucket = { start: toIso(from), end: toIso(to), interval_seconds: Math.ceil((to - from) / 1000) + 1 };
    const results = new Map<string, Statistics | undefined>(ids.map((id) => [id, undefined]));
    try {
      for (const event_public_ids of inBatches(ids)) {
        const buckets = await api.datapoints.rollup({ event_public_ids, ...oneBucket });
        for (const id of event_public_ids) results.set(id, buckets[id][0]);
      }
    } catch {
      // The legend shows dashes rather than old figures, and the chart's own request names the cause.
      this.outdated = true;
    }
    const pause = Math.max(PAUSE_FACTOR * (performance.now() - began), SHORTEST_PAUSE_MS);
    this.pausedUntil = performance.now() + Math.min(pause, LONGEST_PAUSE_MS);
    this.results = results;
    this.fetching = false;
    for (const listener of this.listeners.keys()) listener();
  }
}

const byRange = new Map<string, RangeStatistics>();

function subscribe(key: string, eventId: string, listener: () => void): () => void {
  const shared = byRange.get(key) ?? new RangeStatistics(JSON.parse(key) as TimeRange, () => byRange.delete(key));
  byRange.set(key, shared);
  return shared.subscribe(eventId, listener);
}

/** A channel's statistics over every stored sample of a range, or undefined while there are none. */
export function useRangeStatistics(eventId: string, range: TimeRange): Statistics | undefined {
  const key = JSON.stringify(range);
  return useSyncExternalStore(
    useCallback((listener: () => void) => subscribe(key, eventId, listener), [key, eventId]),
    () => byRange.get(key)?.results.get(eventId),
  );
}
