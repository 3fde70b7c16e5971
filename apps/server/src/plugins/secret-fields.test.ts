import { expect, it } from 'vitest';
import { z } from 'zod';
import { secret } from '@labwatch/plugin-sdk';
import { type Schema, secretFields } from './secret-fields';

const Config = z.object({
  token: secret().nullable(),
  login: z.object({ password: secret() }).meta({ id: 'Login' }).optional(),
  link: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('open') }),
    z.object({ kind: z.literal('keyed'), key: secret() }),
  ]),
  peers: z.array(z.object({ pin: secret() })),
  headers: z.record(z.string(), secret()),
});
const pathsIn = (config: unknown) =>
  secretFields(z.toJSONSchema(Config, { io: 'input' }) as Schema, config).map(({ path }) => path.join('.'));

it('finds secrets behind references, variants, lists and records', () => {
  const config = { login: {}, link: { kind: 'keyed' }, peers: [{}], headers: { a: 'b' } };
  expect(pathsIn(config)).toEqual(['login.password', 'link.key', 'peers.0.pin', 'headers.a', 'token']);
});

it('skips a group that is left out and a variant that is not chosen', () => {
  expect(pathsIn({ link: { kind: 'open' } })).toEqual(['token']);
});
