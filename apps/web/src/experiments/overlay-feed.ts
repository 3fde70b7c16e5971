import { useEffect, useMemo } from 'react';
import { ChannelFeed } from '../charts/channel-feed';
import type { Feed } from '../charts/channel-feed';
import type { Extent } from '../charts/time-range';
import { serverNow } from '../live/clock';
import type { Millis } from '../shared/format';
import { Signal } from '../shared/signal';

export interface RunRange {
  from: Millis;
  to?: Millis;
}

/** The part of a run that lies within a span of elapsed time. It is empty if the run ended before. */
export function partOf(run: RunRange, zoom?: Extent): RunRange {
  if (!zoom) return run;
  const [from, to] = zoom.map((elapsed) => Math.min(run.from + elapsed, run.to ?? Infinity));
  return { from, to };
}

/** One channel in several runs, each counted from its own start. */
class OverlayFeed implements Feed {
  private readonly changed = new Signal();
  private readonly feeds: Map<string, ChannelFeed>;

  constructor(
    private readonly eventId: string,
    private readonly runs: Record<string, RunRange>,
    private readonly zoom: Extent | undefined,
  ) {
    this.feeds = new Map(Object.keys(runs).map((id) => [id, new ChannelFeed()]));
  }

  readonly subscribe = this.changed.subscribe;

  readonly extent = (): Extent =>
    this.zoom ?? [0, Math.max(1, ...Object.values(this.runs).map(({ from, to = serverNow() }) => to - from))];

  readonly trace: Feed['trace'] = (id) => {
    const trace = this.feeds.get(id)?.trace(this.eventId);
    if (!trace) return undefined;
    const start = this.runs[id].from;
    return {
      line([from, to]) {
        const [times, values] = trace.line([start + from, start + to]);
        return [times.map((time) => time - start), values];
      },
      valueNear: (time, [from, to]) => trace.valueNear(start + time, [start + from, start + to]),
    };
  };

  /** A run without samples is no reason to write over the others, but one that failed to load is. */
  readonly notice = (): string | undefined => {
    const feeds = [...this.feeds.values()];
    const notices = feeds.map((feed) => feed.notice());
    return feeds.find(({ problem }) => problem)?.problem ?? (notices.every(Boolean) ? notices[0] : undefined);
  };

  follow(): () => void {
    const stops = [...this.feeds].flatMap(([id, feed]) => [
      feed.subscribe(this.changed.emit),
      feed.follow([this.eventId], partOf(this.runs[id], this.zoom)),
    ]);
    return () => stops.forEach((stop) => stop());
  }
}

/** The feed's traces are named by the keys of `runs`. The arguments are compared by content. */
export function useOverlayFeed(eventId: string, runs: Record<string, RunRange>, zoom?: Extent): Feed {
  const wanted = JSON.stringify({ runs, zoom });
  const feed = useMemo(() => {
    const { runs, zoom } = JSON.parse(wanted) as { runs: Record<string, RunRange>; zoom?: Extent };
    return new OverlayFeed(eventId, runs, zoom);
  }, [eventId, wanted]);
  useEffect(() => feed.follow(), [feed]);
  return feed;
}
