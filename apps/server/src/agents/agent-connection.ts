import type { RawData, WebSocket } from 'ws';
import {
  AGENT_REPORTS,
  FrameFromAgent,
  POLICY_VIOLATION,
  type AgentConfiguration,
  type AgentSeries,
  type FrameToAgent,
  type Micros,
  type ReportKind,
} from '@labwatch/contracts';
import { messageOf } from '../platform/database/database-errors';
import { checkFrame, parseJsonFrame, sendText } from '../platform/http/sockets';
import { AgentAway, AgentRefusal, AgentSilent } from './agent-errors';

export interface AgentListener {
  configuration(): Promise<AgentConfiguration>;
  now(): Micros;
  /** The first configuration has been sent. */
  ready(): void;
  /** Resolves once the samples are committed. */
  store(series: AgentSeries[]): Promise<void>;
  reported(kind: ReportKind, body: unknown): void;
}

/** The server's end of one agent's socket. */
export class AgentConnection {
  private lastConfiguration?: string;
  private configuring: Promise<void> = Promise.resolve();
  private nextId = 1;
  private readonly awaited = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();

  constructor(
    private readonly socket: WebSocket,
    private readonly listener: AgentListener,
  ) {
    socket.on('message', (data) => this.receive(data));
    socket.once('close', () => this.awaited.forEach((result) => result.reject(new AgentSilent())));
  }

  /** Sends the configuration if it has changed. Loads take turns, so an older one never replaces a newer one. */
  configure(): Promise<void> {
    const load = async (): Promise<void> => {
      const configuration = await this.listener.configuration();
      const frame = JSON.stringify({ type: 'configure', configuration } satisfies FrameToAgent);
      const previous = this.lastConfiguration;
      this.lastConfiguration = frame;
      if (frame !== previous) sendText(this.socket, frame);
      if (previous === undefined) this.listener.ready();
    };
    return (this.configuring = this.configuring.then(load, load));
  }

  async request(kind: string, body: unknown, timeoutMs: number): Promise<unknown> {
    await this.configuring.catch(() => this.configure());
    if (this.socket.readyState !== this.socket.OPEN) throw new AgentAway();
    const id = this.nextId++;
    const timer = setTimeout(() => this.awaited.get(id)?.reject(new AgentSilent()), timeoutMs);
    try {
      return await new Promise((resolve, reject) => {
        this.awaited.set(id, { resolve, reject });
        this.send({ type: 'request', id, kind, body });
      });
    } finally {
      clearTimeout(timer);
      this.awaited.delete(id);
    }
  }

  /** From now on nothing is taken from the agent, whether or not it answers the close. */
  dismiss(reason: string, farewell?: AgentConfiguration): void {
    if (farewell) this.send({ type: 'configure', configuration: farewell });
    this.socket.close(POLICY_VIOLATION, reason);
  }

  private receive(data: RawData): void {
    if (this.socket.readyState !== this.socket.OPEN) return;
    try {
      this.dispatch(checkFrame(FrameFromAgent, parseJsonFrame(data)));
    } catch {
      this.dismiss('The server does not understand a frame that this agent sent.');
    }
  }

  private dispatch(frame: FrameFromAgent): void {
    switch (frame.type) {
      case 'samples':
        return void this.store(frame.seq, frame.series);
      case 'clock':
        return this.send({ type: 'clock', now: this.listener.now() });
      case 'result':
        return this.awaited.get(frame.id)?.resolve(frame.result);
      case 'failure':
        return this.awaited.get(frame.id)?.reject(new AgentRefusal(frame.reason));
      case 'report': {
        // A newer agent may say more than this server knows of.
        if (!Object.hasOwn(AGENT_REPORTS, frame.kind)) return;
        const kind = frame.kind as ReportKind;
        return this.listener.reported(kind, AGENT_REPORTS[kind].parse(frame.body));
      }
    }
  }

  private async store(seq: number, series: AgentSeries[]): Promise<void> {
    try {
      await this.listener.store(series);
      this.send({ type: 'ack', seq });
    } catch (error) {
      this.send({ type: 'nack', seq, reason: messageOf(error) });
    }
  }

  private send(frame: FrameToAgent): void {
    sendText(this.socket, JSON.stringify(frame));
  }
}
