import type { LivePoint } from '@labwatch/contracts';
import { useEffect, useState } from 'react';
import { clockJumped, serverNow } from '../live/clock';
import { watch } from '../live/connection';
import { api } from '../shared/api';
import { toIso, toMillis } from '../shared/format';
import { messageOf } from '../shared/notify';
import { isTransient } from '../shared/query-client';
import { Signal } from '../shared/signal';
import { DEFAULT_RANGE, extentOf, isLive } from './time-range';
import type { Extent, TimeRange } from './time-range';
import { CHART_POINTS, Trace } from './trace';

const EVENTS_PER_REQUEST = 20;
const RELOAD_MS = 3000;
const LATE_MS = 2000;
/** How far ahead of the server's clock a sample may be. */
const FUTURE_MS = 300_000;

/** Splits events into as many as one request may name. */
export const inBatches = (ids: string[]): string[][] =>
  Array.from({ length: Math.ceil(ids.length / EVENTS_PER_REQUEST) }, (_, batch) =>
    ids.slice(batch * EVENTS_PER_REQUEST, (batch + 1) * EVENTS_PER_REQUEST),
  );

/** What a plot draws. It reads the feed when told of a change, so samples never pass through React. */
export interface Feed {
  subscribe: (onChange: () => void) => () => void;
  extent: () => Extent;
  trace: (id: string) => Pick<Trace, 'line' | 'valueNear'> | undefined;
  /** Why the chart is empty or incomplete, if it is. */
  notice: () => string | undefined;
}

type Traces = Map<string, Trace>;

/** Stored samples of a range, continued by the live stream and fetched again after each reconnect. */
export class ChannelFeed implements Feed {
  private readonly changed = new Signal();
  private range = DEFAULT_RANGE;
  private traces: Traces = new Map();
  /** Collects live samples during a fetch. The old traces stay on screen until it replaces them. */
  private incoming?: Traces;
  /** Why the last fetch failed. */
  problem?: string;
  private eventIds: string[] = [];
  private reload?: ReturnType<typeof setTimeout>;
  private dirty = false;

  readonly subscribe = this.changed.subscribe;
  readonly extent = (): Extent => extentOf(this.range, serverNow());
  readonly trace = (id: string): Trace | undefined => this.traces.get(id);

  readonly notice = (): string | undefined => {
    if (this.problem) return this.problem;
    const [from, to] = this.extent();
    const visible = ({ times }: Trace): boolean => times[0] < to && times[times.length - 1] >= from;
    if ([...this.traces.values()].some(visible)) return undefined;
    return this.incoming || this.traces.size === 0 ? 'Loading…' : 'No samples in this range';
  };

  /** Follows the events over a range, until the function that it gives is called. */
  follow(eventIds: string[], range: TimeRange): () => void {
    this.eventIds = eventIds;
    this.range = range;
    this.changed.emit();
    const load = (): void => void this.load();
    const unwatch = watch({ events: eventIds, onPoint: (point) => this.receive(point), onReady: load });
    const ignoreClock = clockJumped.subscribe(load);
    // About once for each pixel that the chart scrolls.
    const [from, to] = this.extent();
    const timer = setInterval(() => this.tick(), Math.min(Math.max((to - from) / 600, 100), 1000));
    return () => {
      unwatch();
      ignoreClock();
      clearInterval(timer);
      this.cancelReload();
      this.incoming = undefined;
    };
  }

  private tick(): void {
    if (document.hidden || !(this.dirty || isLive(this.range))) return;
    this.dirty = false;
    this.changed.emit();
  }

  private receive({ event_public_id, timestamp, value }: LivePoint): void {
    const time = toMillis(timestamp);
    const extent = this.extent();
    if (time < extent[0] || (time >= extent[1] && !isLive(this.range))) return;
    for (const traces of [this.traces, this.incoming]) {
      const trace = traces?.get(event_public_id);
      trace?.add(time, value);
      trace?.compact(extent);
    }
    this.dirty = true;
    // A backlog comes in a burst, which the stream thins to a few points. The store has all of it.
    if (serverNow() - time > Math.max(LATE_MS, (extent[1] - extent[0]) / CHART_POINTS)) this.reloadSoon();
  }

  private reloadSoon(): void {
    this.reload ??= setTimeout(() => {
      this.reload = undefined;
      // Overtaking a slow fetch again and again would never show a result.
      if (this.incoming) this.reloadSoon();
      else void this.load();
    }, RELOAD_MS);
  }

  private cancelReload(): void {
    clearTimeout(this.reload);
    this.reload = undefined;
  }

  private async load(): Promise<void> {
    const { eventIds } = this;
    this.cancelReload();
    const traces: Traces = new Map(eventIds.map((id) => [id, new Trace()]));
    this.incoming = traces;
    const [from, to] = this.extent();
    const bounds = { start: toIso(from), end: toIso(isLive(this.range) ? to + FUTURE_MS : to) };
    try {
      for (const event_public_ids of inBatches(eventIds)) {
        if (this.incoming !== traces) return;
        const series = await api.datapoints.series({ event_public_ids, max_points: CHART_POINTS, ...bounds });
        for (const [id, points] of Object.entries(series)) {
          for (const { timestamp, value } of points) traces.get(id)?.add(toMillis(timestamp), value);
        }
      }
      if (this.incoming !== traces) return;
      this.traces = traces;
      this.problem = undefined;
    } catch (error) {
      if (this.incoming !== traces) return;
      this.problem = messageOf(error);
      if (isTransient(error)) this.reloadSoon();
    }
    this.incoming = undefined;
    this.changed.emit();
  }
}

/** The arguments are compared by content, so callers need not memoise them. */
export function useChannelFeed(eventIds: string[], range: TimeRange): ChannelFeed {
  const [feed] = useState(() => new ChannelFeed());
  const wanted = JSON.stringify([eventIds, range]);
  useEffect(() => feed.follow(...(JSON.parse(wanted) as [string[], TimeRange])), [feed, wanted]);
  return feed;
}
