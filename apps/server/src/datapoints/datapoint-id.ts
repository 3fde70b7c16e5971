import { EARLIEST_TIME, LATEST_TIME, type Micros } from '@labwatch/contracts';

/** A sample's identity is its event and its time, so its id is made from them and never stored. */
export const datapointId = (eventId: string, time: Micros): string => `${eventId}_${time}`;

export function parseDatapointId(id: string): { eventId: string; time: Micros } | null {
  const [, eventId, digits] = /^([^_]+)_(0|-?[1-9]\d*)$/.exec(id) ?? [];
  const time = Number(digits);
  return time >= EARLIEST_TIME && time < LATEST_TIME ? { eventId, time } : null;
}
