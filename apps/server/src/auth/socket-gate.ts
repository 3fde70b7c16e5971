import type { IncomingMessage } from 'node:http';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { RawData, WebSocket } from 'ws';
import { POLICY_VIOLATION, TRY_AGAIN_LATER } from '@labwatch/contracts';
import { Background } from '../platform/background';
import { Config } from '../platform/config/config';
import { refusal, type Permission } from '../platform/http/access';
import { keepAlive } from '../platform/http/sockets';
import { Notices } from '../platform/notices/notices';
import { Authenticator, NOT_SIGNED_IN } from './authenticator';
import { headerToken, queryParameter } from './presented-token';

/** Bounds how long a socket outlives a token that merely expired. */
const RECHECK_MS = 10_000;

interface Admission extends Required<Permission> {
  token: string | undefined;
}

interface SocketHandler {
  open?(): void;
  receive(data: RawData): void;
}

/** Lets sockets in, and closes them when their credential no longer allows it. */
@Injectable()
export class SocketGate implements OnModuleInit {
  private readonly admitted = new Map<WebSocket, Admission>();

  constructor(
    private readonly authenticator: Authenticator,
    private readonly notices: Notices,
    private readonly background: Background,
    private readonly config: Config,
  ) {}

  onModuleInit(): void {
    this.notices.onChange('credentials', () => void this.recheckAll());
    this.background.every(RECHECK_MS, 'Checking sockets', () => this.recheckAll());
  }

  /** Hands the socket's frames to the handler for as long as it may stay. Those sent during the check wait for it. */
  admit(socket: WebSocket, request: IncomingMessage, permission: Required<Permission>, handler: SocketHandler): void {
    const admission = { token: headerToken(request) ?? queryParameter(request, 'token'), ...permission };
    this.admitted.set(socket, admission);
    socket.once('close', () => this.admitted.delete(socket));
    socket.pause();
    this.check(socket, admission)
      .then(() => {
        if (socket.readyState !== socket.OPEN) return;
        keepAlive(socket, this.config.settings.WS_HEARTBEAT_INTERVAL * 1000);
        handler.open?.();
        // A peer can go on sending after it was told to close.
        socket.on('message', (data) => socket.readyState === socket.OPEN && handler.receive(data));
      })
      .catch(() => socket.close(TRY_AGAIN_LATER, 'The database is not available.'))
      .finally(() => socket.resume());
  }

  /** A socket stays open while the database is away, because nothing can be revoked then. */
  private async recheckAll(): Promise<void> {
    await Promise.allSettled([...this.admitted].map(([socket, admission]) => this.check(socket, admission)));
  }

  private async check(socket: WebSocket, { token, role, activity }: Admission): Promise<void> {
    const principal = await this.authenticator.identify(token);
    const reason = principal ? refusal(principal, role, activity) : NOT_SIGNED_IN;
    if (reason) socket.close(POLICY_VIOLATION, reason);
  }
}
