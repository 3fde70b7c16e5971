import { isUtf8 } from 'node:buffer';
import { lineError, quoted } from './line-error';

/** One field of one series, which becomes one event. */
export interface Source {
  /** Differs for any two sources, even where their names come out alike. */
  identity: string;
  /** `measurement.field` or `measurement.field{tag=value,...}`, with sorted tags. */
  name: string;
  measurement: string;
  /** Free for a sink to note what it has worked out. The parser hands out the same source again while it can. */
  memo: unknown;
}

const MAX_NAME_LENGTH = 500;

/** A backslash shields the next character, whatever it is. */
function splitUnescaped(text: string, separator: string): string[] {
  const parts = [''];
  for (let at = 0; at < text.length; at++) {
    if (text[at] === separator) parts.push('');
    else parts[parts.length - 1] += text[at] === '\\' ? text[at] + text.charAt(++at) : text[at];
  }
  return parts;
}

function decode(raw: string, escapes: RegExp, what: string): string {
  const bytes = Buffer.from(raw.replace(escapes, '$1'), 'latin1');
  if (bytes.length === 0) throw lineError(`${what} is empty`);
  const text = bytes.toString();
  if (!isUtf8(bytes) || /\p{Cc}/u.test(text.replaceAll('\t', ''))) throw lineError(`${what} is not printable UTF-8`);
  return text;
}

const decodeKey = (raw: string, what: string): string => decode(raw, /\\([,= ])/g, what);

function readTags(pairs: string[]): [string, string][] {
  const tags = new Map<string, string>();
  for (const pair of pairs) {
    const parts = splitUnescaped(pair, '=');
    if (parts.length !== 2) throw lineError(`The tag ${quoted(pair)} is not key=value`);
    const key = decodeKey(parts[0], 'A tag key');
    if (tags.has(key)) throw lineError(`The tag ${quoted(parts[0])} appears twice`);
    tags.set(key, decodeKey(parts[1], 'A tag value'));
  }
  return [...tags].sort(([a], [b]) => (a < b ? -1 : 1));
}

/** Takes the text before a line's first space and a field's key, still escaped, with one character for each byte. */
export function describeSource(series: string, fieldKey: string): Source {
  const tooLong = (): SyntaxError => lineError(`The series' name is longer than ${MAX_NAME_LENGTH} characters`);
  if (series.length + fieldKey.length > 4 * MAX_NAME_LENGTH) throw tooLong();
  const [head, ...pairs] = splitUnescaped(series, ',');
  const measurement = decode(head, /\\([, ])/g, 'The measurement');
  const field = decodeKey(fieldKey, 'A field key');
  const tags = readTags(pairs);
  const name = `${measurement}.${field}${tags.length > 0 ? `{${tags.map((tag) => tag.join('=')).join()}}` : ''}`;
  if (name.length > MAX_NAME_LENGTH) throw tooLong();
  return { identity: [measurement, field, ...tags.flat()].join('\n'), name, measurement, memo: undefined };
}
