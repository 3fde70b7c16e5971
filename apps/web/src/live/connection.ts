import { LabwatchStream } from '@labwatch/client';
import type { StreamStatus, Watcher } from '@labwatch/client';
import type { Topic } from '@labwatch/contracts';
import { useEffect, useSyncExternalStore } from 'react';
import { api, server } from '../shared/api';
import { queryClient } from '../shared/query-client';
import { Signal } from '../shared/signal';
import { syncClock } from './clock';

const CLOCK_SYNC_MS = 600_000;
const NOTICE_PAUSE_MS = 500;
const statusChanged = new Signal();
let wasLost = false;

/** A reading that fails is made up for by the next. */
const readClock = (): void => void syncClock().catch(() => undefined);

/** The tab's only socket. */
const stream = new LabwatchStream({
  ...server,
  onStatus(status) {
    if (status === 'open') readClock();
    if (status === 'open' && wasLost) void queryClient.invalidateQueries();
    wasLost = status === 'lost';
    statusChanged.emit();
  },
  // A request finds out whether the token was only renewed or the session is over.
  onRefused: () => void api.auth.me().catch(() => undefined),
});

/** Keeps the socket open while the caller is mounted. */
export function useLiveConnection(): void {
  useEffect(() => {
    stream.open();
    const timer = setInterval(readClock, CLOCK_SYNC_MS);
    return () => {
      clearInterval(timer);
      stream.close();
    };
  }, []);
}

export const useStreamStatus = (): StreamStatus => useSyncExternalStore(statusChanged.subscribe, () => stream.status);

/** Watches the stream. `onReady` is the moment to fetch what came before; without a socket that is at once. */
export function watch(watcher: Watcher): () => void {
  if (stream.status !== 'open') watcher.onReady?.();
  return stream.watch(watcher);
}

/**
 * Refetches the queries whose key starts with `key` whenever the server announces something on the topic.
 * A flood of notices makes one round of requests at a time, and one more after the last notice.
 */
export function useRefreshOn(topic: Topic, key: string = topic): void {
  useEffect(() => {
    let [wanted, running] = [false, false];
    async function refresh(): Promise<void> {
      wanted = true;
      if (running) return;
      running = true;
      while (wanted) {
        wanted = false;
        // Invalidating alone would settle for a first fetch that began before the change.
        await queryClient.cancelQueries({ queryKey: [key] });
        await queryClient.invalidateQueries({ queryKey: [key] });
        await new Promise((resolve) => setTimeout(resolve, NOTICE_PAUSE_MS));
      }
      running = false;
    }
    const request = (): void => void refresh();
    return stream.watch({ topics: [topic], onNotice: request, onReady: request });
  }, [topic, key]);
}
