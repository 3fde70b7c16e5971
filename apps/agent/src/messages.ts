import { AGENT_MESSAGE_LENGTH } from '@labwatch/contracts';

const PLAIN_WORDS: Record<string, string> = {
  EACCES: 'Permission was denied',
  ECONNREFUSED: 'The connection was refused',
  ECONNRESET: 'The other side dropped the connection',
  EHOSTUNREACH: 'The host cannot be reached',
  ENETUNREACH: 'The network cannot be reached',
  ENOENT: 'The file or device does not exist',
  ENOTFOUND: 'The host name is not known',
  ETIMEDOUT: 'The connection timed out',
};

/** Turns whatever was thrown into a sentence that can be stored and shown. */
export function explain(error: unknown): string {
  const { code = '', message } = Object(error) as NodeJS.ErrnoException;
  const detail = [message, error, code].find((part) => typeof part === 'string' && part !== '') as string | undefined;
  const sentence = Object.hasOwn(PLAIN_WORDS, code) ? `${PLAIN_WORDS[code]} (${detail}).` : detail;
  return (sentence ?? 'It failed without giving a reason.')
    .slice(0, AGENT_MESSAGE_LENGTH)
    .replace(/[\0\p{Surrogate}]/gu, '\uFFFD');
}

export type Log = (message: string) => void;
