import { Agent, request, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

/** One client for every system. It is node:http because fetch would take a good part of the load's CPU time. */
export class Http {
  private readonly agent = new Agent({ keepAlive: true, timeout: 4000 });

  constructor(
    readonly url: string,
    private readonly headers: OutgoingHttpHeaders = {},
  ) {}

  /** Gives a 2xx reply unread, or throws. Back-pressure is obeyed, and the wait counts against the system. */
  async open(method: string, path: string, body?: Buffer | string, type = 'text/plain'): Promise<IncomingMessage> {
    const headers = { ...this.headers, ...(body !== undefined && { 'content-type': type }) };
    const reply = await new Promise<IncomingMessage>((resolve, reject) => {
      request(this.url + path, { method, headers, agent: this.agent }, resolve)
        .on('error', reject)
        .end(body);
    });
    if (Number(reply.statusCode) < 300) return reply;
    const refusal = await text(reply);
    const retrySeconds = Number(reply.headers['retry-after']);
    if (!retrySeconds) throw new Error(`${method} ${this.url}${path} gave ${reply.statusCode}: ${refusal}`);
    await sleep(retrySeconds * 1000);
    return this.open(method, path, body, type);
  }

  async send(method: string, path: string, body?: Buffer | string, type?: string): Promise<string> {
    return text(await this.open(method, path, body, type));
  }

  async get<Reply>(path: string, query?: Record<string, string>): Promise<Reply> {
    return JSON.parse(await this.send('GET', query ? `${path}?${new URLSearchParams(query)}` : path)) as Reply;
  }

  async post<Reply>(path: string, body: object): Promise<Reply> {
    return JSON.parse(await this.send('POST', path, JSON.stringify(body), 'application/json')) as Reply;
  }

  answers(path: string): Promise<boolean> {
    return this.send('GET', path).then(
      () => true,
      () => false,
    );
  }
}
