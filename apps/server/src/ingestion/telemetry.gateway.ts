import type { IncomingMessage } from 'node:http';
import type { OnModuleDestroy } from '@nestjs/common';
import { WebSocketGateway, type OnGatewayConnection } from '@nestjs/websockets';
import type { WebSocket } from 'ws';
import { MAX_BATCH_BYTES } from '@labwatch/contracts';
import { SocketGate } from '../auth/socket-gate';
import { Clock } from '../platform/clock';
import { IngestionService } from './ingestion.service';
import { TelemetryConnection } from './telemetry-connection';

@WebSocketGateway({ path: '/ws/controller/telemetry', maxPayload: MAX_BATCH_BYTES })
export class TelemetryGateway implements OnGatewayConnection, OnModuleDestroy {
  private readonly stopping = new AbortController();

  constructor(
    private readonly gate: SocketGate,
    private readonly ingestion: IngestionService,
    private readonly clock: Clock,
  ) {}

  handleConnection(socket: WebSocket, request: IncomingMessage): void {
    const connection = new TelemetryConnection(socket, this.ingestion, this.clock, this.stopping.signal);
    this.gate.admit(
      socket,
      request,
      { role: 'operator', activity: 'ingest' },
      { receive: (data) => connection.receive(data) },
    );
  }

  onModuleDestroy(): void {
    this.stopping.abort();
  }
}
