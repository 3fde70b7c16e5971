import { createHmac } from 'node:crypto';
import { z } from 'zod';
import type { SignatureScheme } from '@labwatch/contracts';

const STANDARD_PREFIX = 'whsec_';
const EncodedKey = z.base64().min(1);

export interface Signing {
  id: string;
  /** Unix seconds. */
  timestamp: number;
  body: string;
  secret: string | null;
  scheme: SignatureScheme;
}

export function secretFault(secret: string): string | null {
  const isBroken =
    secret.startsWith(STANDARD_PREFIX) && !EncodedKey.safeParse(secret.slice(STANDARD_PREFIX.length)).success;
  return isBroken ? `Must be base64 after ${STANDARD_PREFIX}` : null;
}

/** WebMACS's headers and those of Standard Webhooks. */
export function signatureHeaders({ id, timestamp, body, secret, scheme }: Signing): Record<string, string> {
  const headers = { 'X-Webhook-Timestamp': `${timestamp}`, 'webhook-id': id, 'webhook-timestamp': `${timestamp}` };
  if (secret === null) return headers;
  const key = secret.startsWith(STANDARD_PREFIX) ? Buffer.from(secret.slice(STANDARD_PREFIX.length), 'base64') : secret;
  const signed = scheme === 'body' ? body : `${timestamp}.${body}`;
  return {
    ...headers,
    'X-Webhook-Signature': createHmac('sha256', secret).update(signed).digest('hex'),
    'webhook-signature': `v1,${createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64')}`,
  };
}
