import { parse } from 'csv-parse/sync';
import type { Api } from './api';

export const MINUTE = 60_000;
export const DAY = 24 * 60 * MINUTE;

export const iso = (ms: number): string => new Date(ms).toISOString();

/** Stores `[milliseconds, value]` pairs, and fails unless all are taken. */
export async function pushSamples(api: Api, eventId: string, samples: [number, number][]): Promise<void> {
  for (let from = 0; from < samples.length; from += 10_000) {
    const datapoints = samples
      .slice(from, from + 10_000)
      .map(([ms, value]) => ({ event_public_id: eventId, timestamp: iso(ms), value }));
    const { errors } = await api.post('/datapoints/batch', { datapoints });
    if (errors.length > 0) throw new Error(errors[0].reason);
  }
}

export const samplesOf = (
  count: number,
  start: number,
  stepMs: number,
  value = (index: number) => index,
): [number, number][] => Array.from({ length: count }, (_, index) => [start + index * stepMs, value(index)]);

/** The newest hundred values of an event, oldest first. */
export async function valuesOf(api: Api, eventId: string): Promise<number[]> {
  const { data } = await api.get(`/datapoints?event_public_id=${eventId}&page_size=100`);
  return data.map(({ value }) => value).reverse();
}

export const csvRows = (text: string): Record<string, string>[] => parse(text, { columns: true });
