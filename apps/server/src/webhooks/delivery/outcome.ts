import type { DeliveryStatus } from '@labwatch/contracts';
import type { HttpReply } from '../../platform/outbound/http-request';
import { cut } from '../messages/message';

export const GONE = 410;
/** A receiver's mistake must not silence it for good. */
const MAX_RETRY_AFTER_SECONDS = 3600;
const MAX_ERROR_LENGTH = 500;

/** What came of one attempt. */
export interface Outcome {
  delivered: boolean;
  code: number | null;
  error: string | null;
  /** Sending the same again cannot help. */
  final?: boolean;
  retryAfterSeconds?: number;
}

export const failure = (error: string, code: number | null = null): Outcome => ({
  delivered: false,
  code,
  // A reply may hold NUL, which PostgreSQL cannot store.
  error: cut(error.replace(/[\s\p{Cc}]+/gu, ' ').trim(), MAX_ERROR_LENGTH),
});

export function outcomeOf({ ok, status, headers, text }: HttpReply, now: number): Outcome {
  if (ok) return { delivered: true, code: status, error: null };
  const detail = status >= 300 && status < 400 ? 'Redirects are not followed.' : text;
  return {
    ...failure(`The receiver answered ${status}. ${detail}`, status),
    final: status === GONE,
    retryAfterSeconds: secondsToWait(headers['retry-after'], now),
  };
}

function secondsToWait(header = '', now: number): number | undefined {
  const seconds = /^\d+(\.\d+)?$/.test(header) ? Number(header) : (Date.parse(header) - now) / 1000;
  return seconds > 0 ? Math.min(seconds, MAX_RETRY_AFTER_SECONDS) : undefined;
}

export interface Verdict {
  status: DeliveryStatus;
  /** Null closes the delivery. */
  retryInSeconds: number | null;
}

export function verdictOn(outcome: Outcome, earlierAttempts: number, delays: readonly number[]): Verdict {
  if (outcome.delivered) return { status: 'delivered', retryInSeconds: null };
  if (outcome.final || earlierAttempts >= delays.length) return { status: 'dead_letter', retryInSeconds: null };
  return { status: 'failed', retryInSeconds: Math.max(delays[earlierAttempts], outcome.retryAfterSeconds ?? 0) };
}
