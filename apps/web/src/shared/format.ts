/** Milliseconds since 1970. The fraction holds a sample's microseconds. */
export type Millis = number;

export const TIME_ZONE = new Intl.DateTimeFormat().resolvedOptions().timeZone;

/** Reads a time from the server, keeping the microseconds that Date drops. */
export const toMillis = (time: string): Millis =>
  Date.parse(time) + Number(`0.${/\.\d{3}(\d{1,3})/.exec(time)?.[1] ?? 0}`);

/** Writes microseconds where the time has them. */
export function toIso(time: Millis): string {
  const micros = Math.round(time * 1000);
  const rest = ((micros % 1000) + 1000) % 1000;
  const iso = new Date((micros - rest) / 1000).toISOString();
  return rest === 0 ? iso : iso.replace('Z', `${String(rest).padStart(3, '0')}Z`);
}

const dateTime = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium', hourCycle: 'h23' });

export const formatDateTime = (time: string | Millis): string => dateTime.format(new Date(time));

const UNITS = [
  ['d', 86_400],
  ['h', 3600],
  ['min', 60],
  ['s', 1],
] as const;

/** The two largest units: "2 h 5 min". */
export function formatDuration(seconds: number): string {
  const largest = UNITS.findIndex(([, size]) => seconds >= size);
  if (largest < 0) return '0 s';
  return UNITS.slice(largest, largest + 2)
    .map(([unit, size], index) => ({ unit, count: Math.floor((index ? seconds % UNITS[largest][1] : seconds) / size) }))
    .filter(({ count }) => count > 0)
    .map(({ unit, count }) => `${count} ${unit}`)
    .join(' ');
}

const significant = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 4 });
const twoDecimals = new Intl.NumberFormat(undefined, { maximumFractionDigits: 2 });

/** A reading rounded for the eye. Very large and very small ones, such as a vacuum, get an exponent. */
export function formatValue(value: number, unit = ''): string {
  const size = Math.abs(value);
  const plain = size === 0 || (size >= 1e-3 && size < 1e9);
  // Adding zero turns -0 into 0.
  const text = plain ? (size < 10 ? significant : twoDecimals).format(value + 0) : value.toExponential(2);
  return unit ? `${text} ${unit}` : text;
}

/** "1 sample", "1,200 samples". */
export const formatCount = (count: number, noun: string): string =>
  `${count.toLocaleString()} ${noun}${count === 1 ? '' : 's'}`;

const BYTE_UNITS = ['B', 'KB', 'MB', 'GB', 'TB'];

/** In powers of 1,024, as the server's messages are. */
export function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), BYTE_UNITS.length - 1);
  return `${(bytes / 1024 ** power).toLocaleString(undefined, { maximumFractionDigits: 1 })} ${BYTE_UNITS[power]}`;
}
