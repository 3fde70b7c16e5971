import type { LivePoint, Notice, POLICY_VIOLATION, StreamFrame, StreamRequest, Topic } from '@labwatch/contracts';
import { addressOf, currentToken, withQuery } from './transport';
import type { ClientOptions } from './transport';

const REFUSED: typeof POLICY_VIOLATION = 1008;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 5000;

/** What the browser's WebSocket and the `ws` package have in common. */
export interface Socket {
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
  addEventListener(type: 'close', listener: (event: { code: number }) => void): void;
  addEventListener(type: 'error', listener: () => void): void;
  send(data: string): void;
  close(): void;
}

export type StreamStatus = 'closed' | 'connecting' | 'open' | 'lost';

export interface StreamOptions extends Pick<ClientOptions, 'url' | 'token'> {
  /** Needed on Node 20, which has no WebSocket of its own. */
  WebSocket?: new (url: string) => Socket;
  /** A socket that is silent for one to two of these periods is replaced. */
  heartbeatMs?: number;
  onStatus?: (status: StreamStatus) => void;
  /** The server refused the token. The stream keeps trying, with the token that is current each time. */
  onRefused?: () => void;
}

export interface Watcher {
  events?: readonly string[];
  topics?: readonly Topic[];
  /** Late samples arrive too, so points are not always in time order. */
  onPoint?: (point: LivePoint) => void;
  onNotice?: (notice: Notice) => void;
  /** Called on each connection, once the subscription holds. What is fetched from then on leaves no hole. */
  onReady?: () => void;
}

/** The watchers of each event or topic. */
class Audience<Key> {
  private readonly watchers = new Map<Key, Set<Watcher>>();

  of(key: Key): Iterable<Watcher> {
    return this.watchers.get(key) ?? [];
  }

  join(watcher: Watcher, keys: readonly Key[] = []): void {
    for (const key of keys) this.watchers.set(key, (this.watchers.get(key) ?? new Set()).add(watcher));
  }

  /** Gives the keys that nobody watches any more. */
  leave(watcher: Watcher, keys: readonly Key[] = []): Key[] {
    return keys.filter((key) => {
      const watchers = this.watchers.get(key);
      watchers?.delete(watcher);
      return watchers?.size === 0 && this.watchers.delete(key);
    });
  }
}

/** Live samples and notices over one socket, which reconnects and subscribes again by itself. */
export class LabwatchStream {
  status: StreamStatus = 'closed';
  private socket?: Socket;
  private timer?: ReturnType<typeof setTimeout>;
  private retryMs = FIRST_RETRY_MS;
  private heard = false;
  private nextId = 0;
  private readonly watchers = new Map<number, Watcher>();
  private readonly events = new Audience<string>();
  private readonly topics = new Audience<Topic>();

  constructor(private readonly options: StreamOptions) {}

  open(): void {
    if (this.status !== 'closed') return;
    this.setStatus('connecting');
    this.connect();
  }

  close(): void {
    this.dropSocket();
    this.setStatus('closed');
  }

  /** Gives a function that ends the watch. */
  watch(watcher: Watcher): () => void {
    const id = this.nextId++;
    this.watchers.set(id, watcher);
    this.events.join(watcher, watcher.events);
    this.topics.join(watcher, watcher.topics);
    this.subscribe(id, watcher);
    return () => {
      this.watchers.delete(id);
      const event_public_ids = this.events.leave(watcher, watcher.events);
      const topics = this.topics.leave(watcher, watcher.topics);
      if (event_public_ids.length + topics.length > 0) this.send({ type: 'unsubscribe', event_public_ids, topics });
    };
  }

  private connect(): void {
    const path = withQuery('/ws/datapoints/stream', { token: currentToken(this.options) });
    const Implementation = this.options.WebSocket ?? WebSocket;
    const socket: Socket = new Implementation(addressOf(this.options, path).replace(/^http/, 'ws'));
    this.socket = socket;
    socket.addEventListener('message', ({ data }) => {
      if (socket === this.socket) this.receive(JSON.parse(String(data)) as StreamFrame);
    });
    socket.addEventListener('close', ({ code }) => {
      if (socket !== this.socket) return;
      this.reconnectLater();
      if (code === REFUSED) this.options.onRefused?.();
    });
    // A close always follows, but `ws` throws an error that has no listener.
    socket.addEventListener('error', () => undefined);
    this.expectFrame();
  }

  /** A pulled cable leaves the socket open, so only silence shows that it is dead. */
  private expectFrame(): void {
    this.heard = false;
    this.send({ type: 'ping' });
    this.timer = setTimeout(
      () => (this.heard ? this.expectFrame() : this.reconnectLater()),
      this.options.heartbeatMs ?? 15_000,
    );
  }

  private reconnectLater(): void {
    this.dropSocket();
    // The jitter spreads the clients of a restarted server.
    this.timer = setTimeout(() => this.connect(), this.retryMs * (0.5 + Math.random() / 2));
    this.retryMs = Math.min(this.retryMs * 2, LONGEST_RETRY_MS);
    this.setStatus('lost');
  }

  private dropSocket(): void {
    clearTimeout(this.timer);
    const { socket } = this;
    this.socket = undefined;
    socket?.close();
  }

  private receive(frame: StreamFrame): void {
    this.heard = true;
    switch (frame.type) {
      case 'connected':
        this.retryMs = FIRST_RETRY_MS;
        this.status = 'open';
        // Until it is narrowed, the stream carries every event.
        this.send({ type: 'subscribe', event_public_ids: [] });
        for (const [id, watcher] of this.watchers) this.subscribe(id, watcher);
        this.options.onStatus?.('open');
        break;
      case 'subscribed':
        this.watchers.get(Number(frame.id))?.onReady?.();
        break;
      case 'datapoints_batch':
        for (const point of frame.datapoints) {
          for (const watcher of this.events.of(point.event_public_id)) watcher.onPoint?.(point);
        }
        break;
      case 'notice':
        for (const watcher of this.topics.of(frame.topic)) watcher.onNotice?.(frame);
        break;
    }
  }

  private subscribe(id: number, { events = [], topics = [] }: Watcher): void {
    this.send({ type: 'subscribe', id, event_public_ids: [...events], topics: [...topics] });
  }

  private send(request: StreamRequest): void {
    if (this.status === 'open') this.socket?.send(JSON.stringify(request));
  }

  private setStatus(status: StreamStatus): void {
    if (status === this.status) return;
    this.status = status;
    this.options.onStatus?.(status);
  }
}
