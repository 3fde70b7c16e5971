import type { LivePoint } from '@labwatch/contracts';
import { useCallback, useSyncExternalStore } from 'react';
import { api } from '../shared/api';
import { toMillis } from '../shared/format';
import type { Millis } from '../shared/format';
import { serverNow } from './clock';
import { watch } from './connection';
import { LatestSample } from './latest-sample';

const PUBLISH_MS = 250;

export interface Reading {
  value: number;
  time: Millis;
  /** The channel has been silent for much longer than is usual for it. */
  stale: boolean;
}

interface Entry {
  latest: LatestSample;
  reading?: Reading;
  listeners: Set<() => void>;
  unwatch: () => void;
}

/** Only the channels that are on screen. */
const entries = new Map<string, Entry>();
let timer: ReturnType<typeof setInterval> | undefined;
let fetchWanted = false;
let fetching = false;

function record({ event_public_id, timestamp, value }: LivePoint): void {
  entries.get(event_public_id)?.latest.add(toMillis(timestamp), value);
}

/** One request serves all the channels that appeared or reconnected since the last. */
async function fetchLatest(): Promise<void> {
  fetchWanted = false;
  fetching = true;
  // After a failure the stream still brings new values, and a reconnect fetches again.
  (await api.datapoints.latest().catch(() => [])).forEach(record);
  fetching = false;
  publish();
}

/** React hears of samples only here, however fast they come. */
function publish(): void {
  if (fetchWanted && !fetching) void fetchLatest();
  const now = serverNow();
  for (const entry of entries.values()) {
    const { latest, reading } = entry;
    if (!latest.exists) continue;
    const stale = latest.isStale(now);
    if (reading?.time === latest.time && reading.value === latest.value && reading.stale === stale) continue;
    entry.reading = { value: latest.value, time: latest.time, stale };
    for (const listener of entry.listeners) listener();
  }
}

function subscribe(eventId: string, listener: () => void): () => void {
  const entry = entries.get(eventId) ?? {
    latest: new LatestSample(),
    listeners: new Set(),
    unwatch: watch({ events: [eventId], onPoint: record, onReady: () => (fetchWanted = true) }),
  };
  if (entries.size === 0) timer = setInterval(publish, PUBLISH_MS);
  entries.set(eventId, entry);
  entry.listeners.add(listener);
  return () => {
    entry.listeners.delete(listener);
    if (entry.listeners.size > 0) return;
    entry.unwatch();
    entries.delete(eventId);
    if (entries.size === 0) clearInterval(timer);
  };
}

/** A channel's newest value, or undefined while it has none. Renders at most four times a second. */
export function useReading(eventId: string): Reading | undefined {
  return useSyncExternalStore(
    useCallback((listener: () => void) => subscribe(eventId, listener), [eventId]),
    () => entries.get(eventId)?.reading,
  );
}
