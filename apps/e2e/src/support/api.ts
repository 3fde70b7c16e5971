import { once } from 'node:events';
import { WebSocket } from 'ws';

export interface Reply {
  status: number;
  headers: Headers;
  body: any;
}

export interface Socket {
  ws: WebSocket;
  /** Every frame received so far: parsed JSON, or a Buffer for a binary one. */
  frames: any[];
  send(frame: unknown): void;
  /** The close code. */
  closed: Promise<number>;
}

/** A thin client that knows nothing of the contracts, so that tests see the API as an outside script does. */
export class Api {
  constructor(
    readonly url: string,
    readonly token?: string,
  ) {}

  /** Calls a route under /api/v1, and gives the reply whatever its status. */
  async call(method: string, path: string, body?: unknown): Promise<Reply> {
    // A kept-alive connection may be closed by a restart or a timeout just as it is used again.
    const headers = new Headers({ connection: 'close' });
    if (this.token) headers.set('authorization', `Bearer ${this.token}`);
    if (body !== undefined) headers.set('content-type', 'application/json');
    const response = await fetch(`${this.url}/api/v1${path}`, { method, headers, body: JSON.stringify(body) });
    const text = await response.text();
    const isJson = text && response.headers.get('content-type')?.includes('json');
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
  }

  get<Body = any>(path: string): Promise<Body> {
    return this.succeed('GET', path);
  }

  post<Body = any>(path: string, body?: unknown): Promise<Body> {
    return this.succeed('POST', path, body);
  }

  put<Body = any>(path: string, body?: unknown): Promise<Body> {
    return this.succeed('PUT', path, body);
  }

  delete<Body = any>(path: string, body?: unknown): Promise<Body> {
    return this.succeed('DELETE', path, body);
  }

  /** Creates a sensor that takes samples at once, and gives its id. */
  async pushEvent(name: string, fields: object = {}): Promise<string> {
    const event = { name, type: 'sensor', unit: '°C', min_value: 0, max_value: 100, push: true, ...fields };
    return (await this.post('/events', event)).public_id;
  }

  /** Opens a WebSocket, such as `/ws/datapoints/stream`, with this client's token. */
  async socket(path: string): Promise<Socket> {
    const url = new URL(path, this.url.replace(/^http/, 'ws'));
    if (this.token) url.searchParams.set('token', this.token);
    const ws = new WebSocket(url);
    const frames: any[] = [];
    ws.on('message', (data, isBinary) => frames.push(isBinary ? data : JSON.parse(String(data))));
    // An error is always followed by a close, which is what tests look at.
    ws.on('error', () => {});
    const closed = new Promise<number>((resolve) => ws.once('close', resolve));
    await once(ws, 'open');
    return { ws, frames, closed, send: (frame) => ws.send(JSON.stringify(frame)) };
  }

  private async succeed(method: string, path: string, body?: unknown): Promise<any> {
    const reply = await this.call(method, path, body);
    if (reply.status >= 300) throw new Error(`${method} ${path} gave ${reply.status}: ${JSON.stringify(reply.body)}`);
    return reply.body;
  }
}
