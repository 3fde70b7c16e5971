import { sameBytes, viewOf } from './same-bytes';
import { describeSource, type Source } from './series-names';

const SLOTS = 1 << 16;
/** Leaves most slots free, so that a search ends soon. */
const MAX_ENTRIES = SLOTS / 2;
const MAX_PROBES = 16;
const NAME_BYTES = 4 * 1024 * 1024;

/** Where a line's series, or a field's key, lies in the body, and a hash of those bytes. */
export interface Span {
  start: number;
  end: number;
  hash: number;
}

/** The bytes of its series, and right after them those of its field's key, lie in `names`. */
interface Entry {
  hash: number;
  start: number;
  seriesLength: number;
  fieldLength: number;
  source: Source;
}

/** Senders repeat their series, so each is decoded once, and found again without making a string of it. */
export class SourceCache {
  private readonly slots = new Array<Entry | undefined>(SLOTS).fill(undefined);
  private readonly names = Buffer.alloc(NAME_BYTES);
  private readonly namesView = viewOf(this.names);
  private namesEnd = 0;
  private size = 0;

  find(body: DataView, series: Span, field: Span): Source {
    const hash = Math.imul(series.hash ^ Math.imul(field.hash, 0x85ebca6b), 0x9e3779b1) >>> 2;
    let slot = hash >>> 14;
    for (let probes = 0; probes < MAX_PROBES; probes++, slot = (slot + 1) % SLOTS) {
      const entry = this.slots[slot];
      if (!entry) break;
      if (
        entry.hash === hash &&
        this.holds(entry.start, entry.seriesLength, body, series) &&
        this.holds(entry.start + entry.seriesLength, entry.fieldLength, body, field)
      ) {
        return entry.source;
      }
    }
    return this.add(slot, hash, textOf(body, series), textOf(body, field));
  }

  private holds(at: number, length: number, body: DataView, { start, end }: Span): boolean {
    return length === end - start && sameBytes(this.namesView, at, body, start, length);
  }

  private add(slot: number, hash: number, series: string, field: string): Source {
    const source = describeSource(series, field);
    if (++this.size > MAX_ENTRIES || this.namesEnd + series.length + field.length > NAME_BYTES) {
      this.slots.fill(undefined);
      this.size = this.namesEnd = 0;
    }
    this.slots[slot] = { hash, start: this.namesEnd, seriesLength: series.length, fieldLength: field.length, source };
    this.namesEnd += this.names.write(series + field, this.namesEnd, 'latin1');
    return source;
  }
}

const textOf = ({ buffer, byteOffset }: DataView, { start, end }: Span): string =>
  Buffer.from(buffer, byteOffset + start, end - start).toString('latin1');
