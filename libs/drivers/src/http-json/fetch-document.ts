import { once } from 'node:events';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { tlsOptions, withTlsAdvice } from '../json/tls';
import type { HttpConfig } from './config';

function refusal(status: number): Error {
  let advice = '';
  if (status === 401 || status === 403) advice = ' Check the authentication header.';
  // Following one would hand the authentication header to wherever it points.
  if (status >= 300 && status < 400) advice = ' Redirects are not followed, so enter the final URL.';
  return new Error(`The device answered with HTTP status ${status}.${advice}`);
}

async function readBody(reply: IncomingMessage, maxKb: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of reply as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    if (bytes > maxKb * 1024) throw new Error(`The reply is larger than ${maxKb} KB.`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** One GET on a connection of its own, since small devices have few and drop idle ones without a word. */
export async function fetchDocument(config: HttpConfig, signal: AbortSignal): Promise<unknown> {
  const { auth, timeout_ms } = config;
  const url = new URL(config.url);
  const headers = { Accept: 'application/json', ...(auth && { [auth.header]: auth.value }) };
  const request = (url.protocol === 'https:' ? https : http).get(url, {
    headers,
    signal,
    agent: false,
    ...tlsOptions(config.tls),
  });
  let late: Error | undefined;
  const timer = setTimeout(() => {
    late = new Error(`The device did not finish its reply within ${timeout_ms} ms.`);
    request.destroy(late);
  }, timeout_ms);
  // Once the reply has begun, an error ends its body too and is reported from there.
  request.on('error', () => undefined);
  try {
    const [reply] = (await once(request, 'response')) as [IncomingMessage];
    const { statusCode = 0 } = reply;
    if (statusCode >= 300) throw refusal(statusCode);
    const body = await readBody(reply, config.max_reply_kb);
    // A reply without a length seems complete when it is cut off.
    if (late) throw late;
    return JSON.parse(new TextDecoder().decode(body));
  } catch (error) {
    if (error instanceof SyntaxError) throw new Error('The reply is not JSON.', { cause: error });
    throw late ?? withTlsAdvice(error as Error);
  } finally {
    clearTimeout(timer);
    request.destroy();
  }
}
