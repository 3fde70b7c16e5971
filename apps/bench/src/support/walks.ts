export const DAY_SECONDS = 86_400;
/** The time of every channel's first sample, in Unix seconds: a midnight early enough for 100 days to be past. */
export const FIRST_SECOND = (Math.floor(Date.now() / 1000 / DAY_SECONDS) - 110) * DAY_SECONDS;

// In hundredths. Every value has five digits, so that a body can be refilled in place.
const LOWEST = 10_000;
const HIGHEST = 99_999;
const MAX_STEP = 10;
const VALUE_SLOT = '###.##';
const ZERO = '0'.charCodeAt(0);

/** How a system wants samples written. A time's text must always have the same length. */
export interface Format {
  time(seconds: number): string;
  record(channel: number, value: string, time: string): string;
  body(records: string[]): string;
}

export const LINE_PROTOCOL: Format = {
  time: (seconds) => `${seconds}000000000`,
  record: (channel, value, time) => `lab,channel=c${channel} value=${value} ${time}\n`,
  body: (records) => records.join(''),
};

export const isoTime = (seconds: number): string => new Date(seconds * 1000).toISOString();

/** Xorshift, from 0 up to 1. */
export function seededRandom(): () => number {
  const state = Int32Array.of(0x2545f491);
  return () => {
    state[0] ^= state[0] << 13;
    state[0] ^= state[0] >>> 17;
    state[0] ^= state[0] << 5;
    return (state[0] >>> 0) / 2 ** 32;
  };
}

/** A request's bytes, with the places where values and times go. */
export class Body {
  readonly bytes: Buffer;
  readonly valueAt: number[];
  readonly timeAt: number[];

  constructor(
    readonly format: Format,
    channels: number,
    samples: number,
  ) {
    if (samples % channels !== 0) throw new RangeError('A request holds each channel equally often.');
    const timeSlot = '@'.repeat(format.time(FIRST_SECOND).length);
    const text = format.body(
      Array.from({ length: samples }, (_, i) => format.record(i % channels, VALUE_SLOT, timeSlot)),
    );
    const placesOf = (slot: string): number[] => Array.from(text.matchAll(new RegExp(slot, 'g')), ({ index }) => index);
    this.bytes = Buffer.from(text, 'latin1');
    this.valueAt = placesOf(VALUE_SLOT);
    this.timeAt = placesOf(timeSlot);
  }
}

/** Two-decimal random walks with a sample a second. Every instance gives the same samples in the same order. */
export class Walks {
  /** How many have been handed out. */
  samples = 0;
  private readonly random = seededRandom();
  private readonly levels: Int32Array;

  constructor(readonly channels: number) {
    this.levels = Int32Array.from({ length: channels }, () => 30_000 + this.random() * 40_000);
  }

  /** The next sample's value, in hundredths. */
  next(): number {
    const channel = this.samples++ % this.channels;
    const step = Math.floor(this.random() * (2 * MAX_STEP + 1)) - MAX_STEP;
    return (this.levels[channel] = Math.min(HIGHEST, Math.max(LOWEST, this.levels[channel] + step)));
  }

  /** Overwrites digits rather than building text, because the load shares its cores with what it measures. */
  fill({ bytes, valueAt, timeAt, format }: Body): Buffer {
    for (let i = 0; i < valueAt.length;) {
      const time = Buffer.from(format.time(FIRST_SECOND + this.samples / this.channels), 'latin1');
      for (const end = i + this.channels; i < end; i++) {
        writeValue(bytes, valueAt[i], this.next());
        bytes.set(time, timeAt[i]);
      }
    }
    return bytes;
  }
}

function writeValue(bytes: Buffer, at: number, hundredths: number): void {
  for (let place = VALUE_SLOT.length - 1, rest = hundredths; place >= 0; place--) {
    if (VALUE_SLOT[place] === '.') continue;
    bytes[at + place] = ZERO + (rest % 10);
    rest = (rest / 10) | 0;
  }
}
