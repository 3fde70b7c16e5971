import { describeSource, type Source } from './series-names';

const SLOTS = 1 << 16;
/** Leaves most slots free, so that a search ends soon. */
const MAX_ENTRIES = SLOTS / 2;
const MAX_PROBES = 16;

/** Where a line's series, or a field's key, lies in the body, and a hash of those bytes. */
export interface Span {
  start: number;
  end: number;
  hash: number;
}

interface Entry {
  hash: number;
  series: Uint8Array;
  field: Uint8Array;
  source: Source;
}

function holds(expected: Uint8Array, bytes: Buffer, { start, end }: Span): boolean {
  if (expected.length !== end - start) return false;
  for (let i = 0; i < expected.length; i++) if (expected[i] !== bytes[start + i]) return false;
  return true;
}

/** Senders repeat their series, so each is decoded once, and found again without making a string of it. */
export class SourceCache {
  private readonly slots = new Array<Entry | undefined>(SLOTS).fill(undefined);
  private size = 0;

  find(bytes: Buffer, series: Span, field: Span): Source {
    const hash = Math.imul(series.hash ^ Math.imul(field.hash, 0x85ebca6b), 0x9e3779b1) >>> 2;
    let slot = hash >>> 14;
    for (let probes = 0; probes < MAX_PROBES; probes++, slot = (slot + 1) % SLOTS) {
      const entry = this.slots[slot];
      if (!entry) break;
      if (entry.hash === hash && holds(entry.series, bytes, series) && holds(entry.field, bytes, field))
        return entry.source;
    }
    const [seriesBytes, fieldBytes] = [series, field].map(({ start, end }) => bytes.subarray(start, end));
    const source = describeSource(seriesBytes.toString('latin1'), fieldBytes.toString('latin1'));
    if (++this.size > MAX_ENTRIES) {
      this.slots.fill(undefined);
      this.size = 0;
    }
    this.slots[slot] = { hash, series: new Uint8Array(seriesBytes), field: new Uint8Array(fieldBytes), source };
    return source;
  }
}
