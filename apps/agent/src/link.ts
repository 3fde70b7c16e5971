import { AGENT_PATH, type FrameFromAgent, FrameToAgent } from '@labwatch/contracts';
import { Backoff } from '@labwatch/plugin-sdk';
import { WebSocket } from 'ws';
import { explain, type Log } from './messages';

/** Counted in beats and not by the clock, so that a stall of the agent itself does not end a sound link. */
const HEARTBEAT = { everyMs: 5000, missesAllowed: 4 };

export interface LinkListener {
  received(frame: FrameToAgent): void;
  closed(): void;
}

/** Keeps the server's path, so that it may sit behind a proxy under a prefix. */
export function socketUrl(server: string): string {
  if (!/^(http|ws)s?:\/\//i.test(server) || !URL.canParse(server)) {
    throw new Error(`The server's address must be a URL such as http://lab.local:8000, not "${server}".`);
  }
  const { protocol, host, pathname } = new URL(server);
  return `${protocol.replace('http', 'ws')}//${host}${pathname.replace(/\/+$/, '')}${AGENT_PATH}`;
}

/** The connection to the server. It dials again whenever it drops, and queues nothing meanwhile. */
export class Link {
  private socket?: WebSocket;
  private announced?: string;

  constructor(
    private readonly url: string,
    private readonly token: string,
    private readonly listener: LinkListener,
    private readonly log: Log,
  ) {}

  async run(signal: AbortSignal): Promise<void> {
    const backoff = new Backoff(250, 15_000);
    signal.addEventListener('abort', () => this.socket?.terminate());
    while (!signal.aborted) {
      const reason = await this.dial();
      this.listener.closed();
      if (!signal.aborted) this.announce(`No connection to ${this.url}. ${reason}`);
      await backoff.wait(signal);
    }
  }

  send(frame: FrameFromAgent): void {
    this.replier()(frame);
  }

  /** Sends on the present connection only, so that a late answer is never taken for that to a newer request. */
  replier(): (frame: FrameFromAgent) => void {
    const { socket } = this;
    return (frame) => {
      if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(frame));
    };
  }

  /** Resolves, with the reason, when the connection has ended. */
  private dial(): Promise<string> {
    const socket = new WebSocket(this.url, { headers: { authorization: `Bearer ${this.token}` } });
    this.socket = socket;
    let failure: string | undefined;

    // A pulled cable leaves a socket open for hours, and a stalled handshake is caught the same way.
    let misses = 0;
    const heartbeat = setInterval(() => {
      if (++misses > HEARTBEAT.missesAllowed) {
        failure = 'The server stopped answering.';
        socket.terminate();
      } else if (socket.readyState === WebSocket.OPEN) socket.ping();
    }, HEARTBEAT.everyMs);
    for (const sign of ['open', 'pong', 'message']) socket.on(sign, () => (misses = 0));

    socket.on('message', (data: Buffer) => this.receive(data.toString()));
    socket.on('error', (error) => (failure ??= explain(error)));
    return new Promise((resolve) => {
      socket.on('close', (code, reason) => {
        clearInterval(heartbeat);
        resolve(failure ?? (reason.toString() || `It was closed with code ${code}.`));
      });
    });
  }

  private receive(text: string): void {
    let frame: FrameToAgent;
    try {
      frame = FrameToAgent.parse(JSON.parse(text));
    } catch {
      return this.log('Ignored a frame that this version of the agent does not understand.');
    }
    if (frame.type === 'configure') this.announce(`Connected to ${this.url}.`);
    this.listener.received(frame);
  }

  /** A day without a network is one line in the log. */
  private announce(state: string): void {
    if (state !== this.announced) this.log(state);
    this.announced = state;
  }
}
