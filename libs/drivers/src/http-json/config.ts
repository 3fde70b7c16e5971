import { DRIVER_TIMEOUT_MS } from '@labwatch/contracts';
import { secret } from '@labwatch/plugin-sdk';
import { z } from 'zod';
import { JsonPath } from '../json/path';
import { checkPoints, naming, quantity } from '../json/point';
import { Tls } from '../json/tls';

export const HttpConfig = z
  .object({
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
    inputs: z
      .array(z.object({ ...naming, path: JsonPath, ...quantity }).meta({ title: 'Input' }))
      .max(500)
      .default([]),
  })
  .superRefine(({ inputs }, context) => checkPoints({ inputs }, context));
export type HttpConfig = z.output<typeof HttpConfig>;
