import type { IncomingMessage } from 'node:http';

export const queryParameter = ({ url = '' }: IncomingMessage, name: string): string | undefined =>
  (url.includes('?') && new URLSearchParams(url.slice(url.indexOf('?'))).get(name)) || undefined;

const afterColon = (text: string): string => text.slice(text.indexOf(':') + 1);

/** Besides `Bearer`, takes the forms that InfluxDB's clients send: `Token [user:]token` and Basic auth's password. */
export function headerToken({ headers }: IncomingMessage): string | undefined {
  const [, scheme = '', value = ''] = /^(\w+) +(.+)$/.exec(headers.authorization ?? '') ?? [];
  switch (scheme.toLowerCase()) {
    case 'bearer':
      return value;
    case 'token':
      return afterColon(value);
    case 'basic':
      return afterColon(Buffer.from(value, 'base64').toString());
    default:
      return undefined;
  }
}
