import type { IncomingMessage } from 'node:http';
import type { OnModuleInit } from '@nestjs/common';
import { WebSocketGateway, type OnGatewayConnection } from '@nestjs/websockets';
import type { WebSocket } from 'ws';
import { AGENT_PATH, MAX_BATCH_BYTES, POLICY_VIOLATION, TRY_AGAIN_LATER } from '@labwatch/contracts';
import { headerToken } from '../auth/presented-token';
import { Background } from '../platform/background';
import { keepAlive } from '../platform/http/sockets';
import { Notices } from '../platform/notices/notices';
import { digest } from '../platform/secrets/random-tokens';
import { Wakeup } from '../platform/wakeup';
import { AgentHub, type AgentId } from './agent-hub';
import { AgentSamples } from './agent-samples';
import { AgentsService } from './agents.service';
import { LocalAgent } from './local-agent';

const PING_MS = 5000;
const SILENCE_MS = 25_000;
const RECHECK_MS = 10_000;

/** Lets in an agent with a valid token, for as long as that token stays valid. */
@WebSocketGateway({ path: AGENT_PATH, maxPayload: MAX_BATCH_BYTES })
export class AgentsGateway implements OnGatewayConnection, OnModuleInit {
  /** The hash of the token with which each remote agent last came in. */
  private readonly admitted = new Map<string, string>();
  private readonly wakeup = new Wakeup();

  constructor(
    private readonly agents: AgentsService,
    private readonly hub: AgentHub,
    private readonly samples: AgentSamples,
    private readonly localAgent: LocalAgent,
    private readonly background: Background,
    private readonly notices: Notices,
  ) {}

  onModuleInit(): void {
    this.hub.onDisconnect((agentId) => agentId && this.admitted.delete(agentId));
    this.notices.onChange('credentials', this.wakeup.wake);
    this.background.repeat("Checking the agents' tokens", async (signal) => {
      await this.wakeup.wait(RECHECK_MS, signal);
      if (this.admitted.size > 0) await this.dismissRevoked();
    });
  }

  handleConnection(socket: WebSocket, request: IncomingMessage): void {
    const token = headerToken(request) ?? '';
    if (this.localAgent.hasToken(token)) return this.attach(null, socket);
    this.admit(socket, digest(token)).catch(() => socket.close(TRY_AGAIN_LATER, 'The server cannot check tokens now.'));
  }

  private async admit(socket: WebSocket, hash: string): Promise<void> {
    const agentId = await this.agents.idOfHash(hash);
    if (!agentId) return socket.close(POLICY_VIOLATION, 'The token does not belong to an agent of this server.');
    if (socket.readyState !== socket.OPEN) return;
    this.admitted.set(agentId, hash);
    this.attach(agentId, socket);
    // The token may have been revoked while it was being looked up.
    this.wakeup.wake();
  }

  private attach(agentId: AgentId, socket: WebSocket): void {
    keepAlive(socket, PING_MS, SILENCE_MS);
    this.hub.attach(agentId, socket, (series) => this.samples.store(agentId, series));
  }

  private async dismissRevoked(): Promise<void> {
    const admitted = [...this.admitted];
    const current = await this.agents.tokenHashes(admitted.map(([agentId]) => agentId));
    for (const [agentId, hash] of admitted) {
      if (current.get(agentId) === hash || this.admitted.get(agentId) !== hash) continue;
      if (current.has(agentId)) this.hub.dismiss(agentId, "The agent's token was replaced.");
      else this.hub.dismiss(agentId, 'The agent was deleted.', { stop: true });
    }
  }
}
