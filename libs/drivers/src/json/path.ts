import { z } from 'zod';

const STEP = /\.([^.[\]]+)|\[(\d+)\]|\[("(?:[^"\\\p{Cc}]|\\["\\])*")\]/guy;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const WORDS = new Map(Object.entries({ on: 1, true: 1, off: 0, false: 0 }));
const MAX_DEPTH = 8;

/** The keys of a path such as `a.b[0]["c.d"]`, which may begin with `$`. Undefined if it is malformed. */
function keysOf(path: string): string[] | undefined {
  const steps = path.replace(/^\$(?=$|[.[])/, '').replace(/^(?=[^.[])/, '.');
  const matches = [...steps.matchAll(STEP)];
  if (matches.map(([step]) => step).join('') !== steps) return undefined;
  return matches.map((match) => match.at(1) ?? match.at(2) ?? (JSON.parse(match[3]) as string));
}

export const JsonPath = z
  .string()
  .max(500)
  .refine((path) => keysOf(path) !== undefined, 'Must be a path such as sensors[0].value or ["PM2.5"]')
  .default('')
  .meta({ title: 'JSON path', description: 'Such as sensors[0].value. Empty for a bare number' });

const isContainer = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** Gives a function that takes the value at this path from a document, or undefined if it has none. */
export function picker(path: string): (document: unknown) => unknown {
  const keys = keysOf(path) ?? [];
  return (document) =>
    keys.reduce((value, key) => (isContainer(value) && Object.hasOwn(value, key) ? value[key] : undefined), document);
}

/** Stricter than `Number`, which would read "", [] and null as 0. */
export function toNumber(value: unknown): number | undefined {
  const text = ['string', 'number', 'boolean'].includes(typeof value) ? String(value).trim() : '';
  const number = DECIMAL.test(text) ? Number(text) : WORDS.get(text.toLowerCase());
  return Number.isFinite(number) ? number : undefined;
}

/** Every path in a document that leads to a number. */
export function* numbersIn(document: unknown, path = '', depth = 0): Generator<{ path: string; value: number }> {
  const value = toNumber(document);
  if (value !== undefined && JsonPath.safeParse(path).success) yield { path, value };
  if (!isContainer(document) || depth === MAX_DEPTH) return;
  for (const [key, inner] of Object.entries(document)) {
    const named = /^[\p{L}\w-]+$/u.test(key) ? `${path && '.'}${key}` : `[${JSON.stringify(key)}]`;
    yield* numbersIn(inner, path + (Array.isArray(document) ? `[${key}]` : named), depth + 1);
  }
}
