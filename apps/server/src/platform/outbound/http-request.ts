import http, { type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import https from 'node:https';
import { messageOf } from '../database/database-errors';
import { AddressGuard } from './address-guard';

const MAX_REPLY_BYTES = 16 * 1024;

const REASONS: Record<string, string> = {
  ECONNREFUSED: 'refused the connection',
  ECONNRESET: 'closed the connection without a reply',
  ENOTFOUND: 'is not a known host name',
  EAI_AGAIN: 'could not be looked up',
  EHOSTUNREACH: 'cannot be reached',
  ENETUNREACH: 'cannot be reached',
};

export interface HttpRequest {
  method: 'GET' | 'POST';
  url: URL;
  headers?: Record<string, string>;
  body?: string;
  /** For the whole exchange, so that a reply that trickles in cannot hold on. */
  timeoutMs: number;
  signal?: AbortSignal;
}

export interface HttpReply {
  ok: boolean;
  status: number;
  headers: IncomingHttpHeaders;
  /** Only the beginning of a long reply. */
  text: string;
}

/** Calls an address that a user gave. It follows no redirect, and fails with a sentence that the user can act on. */
export async function sendRequest(request: HttpRequest, guard = new AddressGuard()): Promise<HttpReply> {
  const { method, url, headers, body, timeoutMs, signal } = request;
  const fault = guard.fault(url);
  if (fault) throw new Error(`The address is refused: ${fault}.`);

  const client = url.protocol === 'https:' ? https : http;
  // Each request has its own connection, since one that was kept open may have died unnoticed.
  const outgoing = client.request(url, { method, headers, signal, lookup: guard.lookup, agent: false });
  const timer = setTimeout(
    () => outgoing.destroy(new Error(`${url.host} did not answer within ${timeoutMs / 1000} s.`)),
    timeoutMs,
  );
  try {
    const reply = await new Promise<IncomingMessage>((resolve, reject) => {
      outgoing.on('response', resolve).on('error', reject);
      outgoing.on('close', () => reject(new Error(`${url.host} ${REASONS.ECONNRESET}.`))).end(body);
    });
    const status = reply.statusCode ?? 0;
    return { ok: status >= 200 && status < 300, status, headers: reply.headers, text: await beginningOf(reply) };
  } catch (error) {
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''];
    throw new Error(reason ? `${url.host} ${reason}.` : messageOf(error), { cause: error });
  } finally {
    clearTimeout(timer);
    outgoing.destroy();
  }
}

/** The status has come, and counts even if the rest is cut short. */
function beginningOf(reply: IncomingMessage): Promise<string> {
  let bytes = Buffer.alloc(0);
  return new Promise((resolve) => {
    reply.on('data', (chunk: Buffer) => {
      bytes = Buffer.concat([bytes, chunk]).subarray(0, MAX_REPLY_BYTES);
      if (bytes.length === MAX_REPLY_BYTES) reply.destroy();
    });
    reply.on('error', () => undefined).on('close', () => resolve(bytes.toString()));
  });
}
