import { expect, test } from 'vitest';
import { z } from 'zod';
import { fromDraft, toDraft } from './config-draft';
import { fieldOf } from './config-schema';

const Folder = z.object({
  name: z.string(),
  get folders() {
    return z.array(Folder).optional();
  },
});

const Config = z.object({
  port: z.int().default(502),
  timeout: z.number().nullable().default(5),
  retain: z.boolean().optional(),
  qos: z.union([z.literal(0), z.literal(1)]).optional(),
  topics: z.array(z.string()).default(['#']),
  headers: z.record(z.string(), z.string()).optional(),
  tls: z.object({ verify: z.boolean().default(true) }).nullish(),
  folder: Folder.optional(),
});
const field = fieldOf(z.toJSONSchema(Config, { io: 'input' }) as object);
const saved = (stored: unknown, edits = {}) =>
  JSON.parse(JSON.stringify(fromDraft(field, { ...(toDraft(field, stored) as object), ...edits }, 'config_json')));

test('an untouched new form gives the defaults, and leaves out what is optional', () => {
  expect(saved(undefined)).toEqual({ port: 502, timeout: 5, topics: ['#'], tls: null });
});

test('a stored config comes back as it was, with its falsy values and unknown keys', () => {
  const folder = {
    name: 'a',
    folders: [{ name: 'b', folders: [{ name: 'c', folders: [{ name: 'd', folders: [{ name: 'e' }] }] }] }],
  };
  const stored = {
    port: 0,
    timeout: null,
    retain: false,
    qos: 0,
    topics: [],
    headers: { a: 'b' },
    tls: { verify: false },
    folder,
    unknown: [1],
  };
  expect(saved(stored)).toEqual(stored);
});

test('an emptied field falls back to its default, unless it may be null', () => {
  expect(Config.parse(saved({ port: 1, timeout: 1 }, { port: '', timeout: '' }))).toMatchObject({
    port: 502,
    timeout: null,
  });
});

test('text that is not JSON is refused at its field', () => {
  expect(() => saved({}, { headers: '{' })).toThrow('config_json.headers: Must be JSON');
});
