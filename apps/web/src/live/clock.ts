import { useSyncExternalStore } from 'react';
import { api } from '../shared/api';
import { toMillis } from '../shared/format';
import type { Millis } from '../shared/format';
import { Signal } from '../shared/signal';

let offset = 0;

/** The server's time turned out to differ from what was assumed, so live ranges were fetched for the wrong span. */
export const clockJumped = new Signal();

/** Samples carry the server's time, and a display's own clock may be minutes off. */
export const serverNow = (): Millis => Date.now() + offset;

export async function syncClock(): Promise<void> {
  const asked = Date.now();
  const time = toMillis((await api.system.info()).time);
  const answered = Date.now();
  // The server read its clock at some moment in between, so only a time outside that span shows an offset.
  const before = offset;
  offset = Math.round(time - Math.min(Math.max(time, asked), answered));
  if (Math.abs(offset - before) > 1000) clockJumped.emit();
}

function everySecond(listener: () => void): () => void {
  const timer = setInterval(listener, 1000);
  return () => clearInterval(timer);
}

/** The server's time, rendering once a second. */
export const useNow = (): Millis => useSyncExternalStore(everySecond, () => Math.floor(serverNow() / 1000) * 1000);
