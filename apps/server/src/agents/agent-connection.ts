import { randomUUID } from 'node:crypto';
import { ConflictException, ServiceUnavailableException } from '@nestjs/common';
import type { RawData, WebSocket } from 'ws';
import {
  DRIVER_TIMEOUT_MS,
  FrameFromAgent,
  POLICY_VIOLATION,
  type AgentCommand,
  type AgentSeries,
  type Assignment,
  type FrameToAgent,
  type InstanceReport,
} from '@labwatch/contracts';
import { withTimeout } from '@labwatch/plugin-sdk';
import { messageOf } from '../platform/database/database-errors';
import { checkFrame, parseJsonFrame, sendText } from '../platform/http/sockets';

/** How long a command may wait for its device before the agent discards it. */
const COMMAND_LIFE_MS = 3000;
/** A write that begins at the last moment still has the driver's whole timeout, and the reply must travel. */
const RESULT_WAIT_MS = COMMAND_LIFE_MS + DRIVER_TIMEOUT_MS + 1000;

export interface AgentListener {
  /** Resolves once the samples are committed. */
  store(series: AgentSeries[]): Promise<void>;
  reported(): void;
}

/** The server's end of one agent's socket. */
export class AgentConnection {
  reports: InstanceReport[] = [];
  lostSamples?: number;
  private configured = { revision: -1, frame: '' };
  private readonly awaited = new Map<string, { resolve(error: string | null): void; reject(): void }>();

  constructor(
    private readonly socket: WebSocket,
    private readonly listener: AgentListener,
  ) {
    socket.on('message', (data) => this.receive(data));
    socket.once('close', () => this.awaited.forEach((result) => result.reject()));
  }

  /** Loads can finish out of order, so an older revision never replaces a newer one. */
  configure(revision: number, instances: Assignment[]): void {
    if (revision <= this.configured.revision) return;
    const frame = JSON.stringify({ type: 'configure', instances } satisfies FrameToAgent);
    if (frame !== this.configured.frame) sendText(this.socket, frame);
    this.configured = { revision, frame };
  }

  /** Resolves once the driver has confirmed the write. The command is sent once, on this socket only. */
  async command(output: string, target: Omit<AgentCommand, 'id' | 'expires_at'>): Promise<void> {
    const id = randomUUID();
    const result = new Promise<string | null>((resolve, reject) => this.awaited.set(id, { resolve, reject }));
    this.send({ type: 'command', id, ...target, expires_at: (Date.now() + COMMAND_LIFE_MS) * 1000 });
    const unconfirmed = `The agent did not confirm the command, so the state of ${output} is unknown.`;
    const error = await withTimeout(result, RESULT_WAIT_MS, unconfirmed)
      .catch(() => Promise.reject(new ServiceUnavailableException(unconfirmed)))
      .finally(() => this.awaited.delete(id));
    if (error) throw new ConflictException(`The command to ${output} failed. ${error}`);
  }

  close(): void {
    this.socket.terminate();
  }

  private receive(data: RawData): void {
    let frame: FrameFromAgent;
    try {
      frame = checkFrame(FrameFromAgent, parseJsonFrame(data));
    } catch {
      return this.socket.close(POLICY_VIOLATION, 'The server does not understand a frame that this agent sent.');
    }
    switch (frame.type) {
      case 'samples':
        return void this.store(frame.seq, frame.series);
      case 'result':
        return this.awaited.get(frame.id)?.resolve(frame.error);
      case 'status':
        this.reports = frame.instances;
        this.lostSamples = frame.lost_samples;
        return this.listener.reported();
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
