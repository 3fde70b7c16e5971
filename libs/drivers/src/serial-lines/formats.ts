import { numbersIn, picker, toNumber } from '../json/path';
import { DECIMAL } from '../wire/text';

/** NaN where the device says that it has no value, and undefined where the line does not hold the key. */
type Value = number | undefined;

interface Format {
  /** Gives a reader of these keys' values. */
  reader(keys: string[]): (line: string) => Value[];
  /** The keys that a line may hold. */
  keysIn(line: string): string[];
}

/** Arduino's `print` writes nan, inf and ovf for a float that it cannot show. */
const VALUE = `${DECIMAL}|nan|-?inf|ovf`;
const WHOLE_VALUE = new RegExp(`^(?:${VALUE})$`, 'i');

const parse = (text = ''): Value => (WHOLE_VALUE.test(text) ? Number(text) : undefined);

/** Control characters and broken UTF-8 are what a wrong baud rate looks like. Digits among them mean nothing. */
export const isNoise = (line: string): boolean => /[^\t\P{Cc}]|\uFFFD/u.test(line);

function columnsOf(line: string): Value[] {
  const separator = ['\t', ';', ','].find((one) => line.includes(one));
  if (separator) return line.split(separator).map((text) => (text.trim() === '' ? NaN : parse(text.trim())));
  // Words between spaces are a message, such as "Found 2 sensors".
  const values = line.split(/ +/).map(parse);
  return values.includes(undefined) ? [] : values;
}

const columns: Format = {
  reader: (keys) => (line) => {
    const all = columnsOf(line);
    const values = keys.map((key) => all[Number(key) - 1]);
    // In a line that lacks a column, the others may have shifted.
    return values.includes(undefined) ? [] : values;
  },
  keysIn: (line) => columnsOf(line).map((_, index) => String(index + 1)),
};

const escape = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

const pairs: Format = {
  reader(keys) {
    // A unit may follow the value, but not the rest of a time, a version, a hex number or a decimal comma.
    const value = String.raw`(${DECIMAL}(?![\d.]|[:,]\d|x[\da-f])|(?:nan|-?inf|ovf)(?![a-z]))`;
    const patterns = keys.map(
      (key) => new RegExp(String.raw`(?<![\p{L}\p{N}_])${escape(key)}\s*[:=]\s*${value}`, 'iu'),
    );
    return (line) => patterns.map((pattern) => parse(pattern.exec(line)?.[1]));
  },
  // A name may have spaces only where a separator shows its start. Elsewhere the word before could be a unit.
  keysIn: (line) =>
    [...line.matchAll(/(?:(?<=^|[,;\t] ?)\p{L}[\p{L}\p{N}_ ]{0,40}?|\p{L}[\p{L}\p{N}_]{0,40})(?= *[:=])/gu)].map(
      ([key]) => key,
    ),
};

function documentIn(line: string): unknown {
  try {
    return /^[[{]/.test(line) ? JSON.parse(line) : undefined;
  } catch {
    return undefined;
  }
}

const json: Format = {
  reader(keys) {
    const pickers = keys.map(picker);
    return (line) => {
      const document = documentIn(line);
      return pickers.map((pick) => pick(document)).map((value) => (value === null ? NaN : toNumber(value)));
    };
  },
  keysIn: (line) => [...numbersIn(documentIn(line))].map(({ path }) => path),
};

/** In the order in which discovery tries them. */
export const FORMATS = { json, pairs, columns };
export type FormatName = keyof typeof FORMATS;
