import type { IncomingMessage } from 'node:http';
import { WebSocketGateway, type OnGatewayConnection } from '@nestjs/websockets';
import type { WebSocket } from 'ws';
import { AGENT_PATH, MAX_BATCH_BYTES, POLICY_VIOLATION } from '@labwatch/contracts';
import { headerToken } from '../auth/presented-token';
import { Config } from '../platform/config/config';
import { keepAlive } from '../platform/http/sockets';
import { AgentsService } from './agents.service';
import { LocalAgent } from './local-agent';

@WebSocketGateway({ path: AGENT_PATH, maxPayload: MAX_BATCH_BYTES })
export class AgentsGateway implements OnGatewayConnection {
  constructor(
    private readonly agents: AgentsService,
    private readonly localAgent: LocalAgent,
    private readonly config: Config,
  ) {}

  handleConnection(socket: WebSocket, request: IncomingMessage): void {
    if (!this.localAgent.hasToken(headerToken(request))) {
      return socket.close(POLICY_VIOLATION, 'The token does not belong to an agent of this server.');
    }
    keepAlive(socket, this.config.settings.WS_HEARTBEAT_INTERVAL * 1000);
    this.agents.attach(null, socket);
  }
}
