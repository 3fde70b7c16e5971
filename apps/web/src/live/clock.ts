import { useSyncExternalStore } from 'react';
import { api } from '../shared/api';
import { toMillis } from '../shared/format';
import type { Millis } from '../shared/format';

let offset = 0;

/** Samples carry the server's time, and a display's own clock may be minutes off. */
export const serverNow = (): Millis => Date.now() + offset;

export async function syncClock(): Promise<void> {
  const asked = Date.now();
  const time = toMillis((await api.system.info()).time);
  const answered = Date.now();
  // The server read its clock at some moment in between, so only a time outside that span shows an offset.
  offset = Math.round(time - Math.min(Math.max(time, asked), answered));
}

function everySecond(listener: () => void): () => void {
  const timer = setInterval(listener, 1000);
  return () => clearInterval(timer);
}

/** The server's time, rendering once a second. */
export const useNow = (): Millis => useSyncExternalStore(everySecond, () => Math.floor(serverNow() / 1000) * 1000);
