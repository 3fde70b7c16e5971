import type { Problem } from '@labwatch/contracts';
import { ApiError } from './api-error';

export const API_PREFIX = '/api/v1';

export interface ClientOptions {
  /** The server's address, with the path under which a proxy serves it, if any. */
  url: string;
  /** A JWT or an API token. A function is asked before every request. */
  token?: string | (() => string | undefined);
  /** Called after a 401. Answering true repeats the request once, with the token that is current by then. */
  onUnauthorized?: (refusedToken: string) => Promise<boolean>;
}

export type Method = 'GET' | 'POST' | 'PUT' | 'DELETE';
export type Query = Record<string, string | number | boolean | string[] | undefined>;

export const currentToken = ({ token }: ClientOptions): string | undefined =>
  typeof token === 'function' ? token() : token;

export const addressOf = ({ url }: ClientOptions, path: string): string => url.replace(/\/+$/, '') + path;

export function withQuery(path: string, query: Query = {}): string {
  const pairs = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  if (pairs.length === 0) return path;
  const search = new URLSearchParams(pairs.map(([key, value]) => [key, String(value)]));
  return `${path}${path.includes('?') ? '&' : '?'}${search.toString()}`;
}

/** Gives a 2xx reply with its body unread, and throws an ApiError for anything else. */
export async function send(options: ClientOptions, method: Method, path: string, body?: unknown): Promise<Response> {
  const attempt = async (token: string | undefined): Promise<Response> => {
    const headers = new Headers();
    if (token) headers.set('Authorization', `Bearer ${token}`);
    const isForm = body instanceof FormData;
    if (body !== undefined && !isForm) headers.set('Content-Type', 'application/json');
    try {
      return await fetch(addressOf(options, path), { method, headers, body: isForm ? body : JSON.stringify(body) });
    } catch (cause) {
      throw new ApiError(0, `Cannot reach the server at ${options.url}`, [], { cause });
    }
  };

  const token = currentToken(options);
  let response = await attempt(token);
  if (response.status === 401 && token && (await options.onUnauthorized?.(token))) {
    response = await attempt(currentToken(options));
  }
  if (response.ok) return response;

  // A proxy's error page is not JSON.
  const problem = (await response.json().catch(() => null)) as Partial<Problem> | null;
  const detail = problem?.detail ?? `The server answered with status ${response.status}`;
  throw new ApiError(response.status, detail, problem?.errors);
}

export async function readJson<Reply>(response: Response): Promise<Reply> {
  try {
    return (await response.json()) as Reply;
  } catch (cause) {
    throw new ApiError(0, 'The reply was cut short or did not come from Labwatch', [], { cause });
  }
}
