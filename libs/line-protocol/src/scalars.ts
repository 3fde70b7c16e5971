import { lineError, quoted } from './line-error';

export type TimeUnit = 'n' | 'ns' | 'u' | 'us' | 'ms' | 's' | 'm' | 'h';

const MICROS_PER_UNIT = { u: 1, us: 1, ms: 1e3, s: 1e6, m: 6e7, h: 3.6e9 };
const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30];
/** With at most this many digits, an integer and its power of ten are exact, so their quotient is correctly rounded. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));

const FLOAT = /^-?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;
const INTEGER = /^(-?\d+i|\d+u)$/;
const BOOLEANS = new Map([
  ...['t', 'T', 'true', 'True', 'TRUE'].map((word) => [word, 1] as const),
  ...['f', 'F', 'false', 'False', 'FALSE'].map((word) => [word, 0] as const),
]);

/** Reads a float, an integer or a boolean. */
export function readValue(bytes: Buffer, start: number, end: number): number {
  const negative = bytes[start] === MINUS;
  let scaled = 0;
  let digits = 0;
  let point = -1;
  for (let at = negative ? start + 1 : start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9 && digits++ < EXACT_DIGITS) scaled = scaled * 10 + digit;
    else if (bytes[at] === POINT && point < 0) point = digits;
    else return readUnusualValue(bytes.toString('latin1', start, end));
  }
  if (digits === 0) return readUnusualValue(bytes.toString('latin1', start, end));
  const value = point < 0 ? scaled : scaled / POWERS_OF_TEN[digits - point];
  return negative ? -value : value;
}

function readUnusualValue(text: string): number {
  const value = FLOAT.test(text) || INTEGER.test(text) ? parseFloat(text) : BOOLEANS.get(text);
  if (value === undefined)
    throw lineError(text ? `${quoted(text)} is not a number or a boolean` : 'A field has no value');
  if (!Number.isFinite(value)) throw lineError(`${quoted(text)} is too large for a float`);
  return value;
}

/** Gives microseconds. Nanoseconds pass what a float64 holds exactly, so their last three digits are never added. */
export function readTime(bytes: Buffer, start: number, end: number, unit: TimeUnit): number {
  const negative = bytes[start] === MINUS;
  const first = negative ? start + 1 : start;
  const isNanos = unit === 'n' || unit === 'ns';
  const counted = isNanos ? end - 3 : end;
  let time = 0;
  let wellFormed = first < end;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) wellFormed = false;
    if (at < counted) time = time * 10 + digit;
  }
  if (!wellFormed) throw lineError(`${quoted(bytes.toString('latin1', start, end))} is not a timestamp`);
  if (!isNanos) time *= MICROS_PER_UNIT[unit];
  if (time > Number.MAX_SAFE_INTEGER) throw lineError(`The timestamp is out of range for the precision "${unit}"`);
  return negative ? 0 - time : time;
}
