import { DRIVER_TIMEOUT_MS } from '@labwatch/contracts';
import { secret } from '@labwatch/plugin-sdk';
import { z } from 'zod';
import { JsonPath } from '../json/path';
import { Tls } from '../json/tls';
import { limitProblems, measureFields, pointList, pointName } from '../wire/point';

const Input = z.object({ name: pointName, path: JsonPath, ...measureFields }).meta({ title: 'Input' });

export const HttpConfig = z.object({
  url: z
    .url({ protocol: /^https?$/, error: 'Must be an http:// or https:// address' })
    .max(2000)
    .refine(
      (url) => !/^[^/]*\/\/[^/?#]*@/.test(url),
      'Must not hold a login. Use the authentication header, which is kept secret',
    )
    .meta({ title: 'URL' }),
  timeout_ms: z
    .int()
    .min(100)
    .max(DRIVER_TIMEOUT_MS - 500)
    .default(3000)
    .meta({ title: 'Timeout (ms)' }),
  max_reply_kb: z.int().min(1).max(4096).default(256).meta({ title: 'Largest reply (KB)' }),
  auth: z
    .object({
      header: z
        .string()
        .regex(/^[\w-]{1,100}$/, 'Must be the name of a header')
        .default('Authorization'),
      value: secret()
        .regex(/^[ -~]+$/, 'Must be one line of ASCII text')
        .meta({ description: 'Such as Bearer and a token' }),
    })
    .optional()
    .meta({ title: 'Authentication header' }),
  tls: Tls.optional().meta({ title: 'Own certificates' }),
  inputs: pointList(Input, (input) => limitProblems(input, false)),
});
export type HttpConfig = z.output<typeof HttpConfig>;
