import type { ConnectionOptions } from 'node:tls';
import { secret } from '@labwatch/plugin-sdk';
import { z } from 'zod';

const PEM_BLOCK = /(-----BEGIN [A-Z ]+-----)([A-Za-z0-9+/=\s]+)(-----END [A-Z ]+-----)/g;

/** Puts back the line breaks that pasting into a one-line field takes out. */
const toPem = (text = ''): string | undefined =>
  [...text.matchAll(PEM_BLOCK)]
    .map(([, begin, body, end]) => `${begin}\n${body.replace(/\s/g, '')}\n${end}\n`)
    .join('') || undefined;

const pem = (text: z.ZodString): z.ZodOptional<z.ZodString> =>
  text.refine((value) => toPem(value) !== undefined, 'Must be PEM text, from -----BEGIN to END-----').optional();

const certificate = z
  .string()
  .max(30_000)
  .refine((text) => !text.includes('PRIVATE KEY'), 'Must not include the key, as this field is not secret');

export const Tls = z
  .object({
    ca: pem(certificate).meta({ title: 'CA certificate', description: 'PEM. Empty for public authorities' }),
    cert: pem(certificate).meta({ title: 'Client certificate', description: 'PEM, if one is required' }),
    key: pem(secret()).meta({ title: 'Client key', description: 'PEM, without a passphrase' }),
    verify: z.boolean().default(true).meta({ title: 'Verify the certificate and its host name' }),
  })
  .refine(({ cert, key }) => !cert === !key, {
    path: ['key'],
    message: 'A client certificate and its key go together',
  });

export function tlsOptions(
  tls?: z.output<typeof Tls>,
): Pick<ConnectionOptions, 'rejectUnauthorized'> & Record<'ca' | 'cert' | 'key', string | undefined> {
  return { ca: toPem(tls?.ca), cert: toPem(tls?.cert), key: toPem(tls?.key), rejectUnauthorized: tls?.verify ?? true };
}

/** Adds what to do to an error about the other side's certificate. */
export function withTlsAdvice(error: Error & { code?: unknown }): Error {
  if (!/CERT|UNABLE_TO_VERIFY/.test(String(error.code))) return error;
  return new Error(`The certificate is not trusted (${error.message}). Check the host name and the CA certificate.`);
}
