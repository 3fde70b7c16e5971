import type { Backlog } from './ingest-log';

const FULL_SAMPLES = 1_000_000;
const FULL_ENTRIES = 10_000;
const MAX_AGE_MS = 15 * 60_000;
const BURST_SAMPLES = 20_000;
const QUIET_MS = 3000;

export interface LogState extends Backlog {
  sinceFoldMs: number;
  sinceWriteMs: number;
}

/**
 * The log is as durable and as readable as chunks, so there is no hurry, and a fold of few samples rewrites
 * the newest chunk of every event. It is due when the log is big or old, or when a burst has ended.
 */
export function isFoldDue({ samples, entries, sinceFoldMs, sinceWriteMs }: LogState): boolean {
  if (samples >= FULL_SAMPLES || entries >= FULL_ENTRIES) return true;
  if (samples >= BURST_SAMPLES && sinceWriteMs >= QUIET_MS) return true;
  return entries > 0 && sinceFoldMs >= MAX_AGE_MS;
}

export const isQuiet = (sinceWriteMs: number): boolean => sinceWriteMs >= QUIET_MS;
