import type { IncomingMessage } from 'node:http';
import { BadRequestException } from '@nestjs/common';
import { WebSocketGateway, type OnGatewayConnection } from '@nestjs/websockets';
import type { RawData, WebSocket } from 'ws';
import { StreamRequest, type StreamFrame } from '@labwatch/contracts';
import { SocketGate } from '../auth/socket-gate';
import { HistoryService } from '../datapoints/history.service';
import { explain } from '../platform/http/problems';
import { checkFrame, labelOf, parseJsonFrame, sendText } from '../platform/http/sockets';
import { LiveFeed } from './live-feed';
import { Subscription } from './subscription';

const MAX_SUBSCRIBED_EVENTS = 20_000;

const send = (socket: WebSocket, frame: StreamFrame): void => sendText(socket, JSON.stringify(frame));

@WebSocketGateway({ path: '/ws/datapoints/stream' })
export class StreamGateway implements OnGatewayConnection {
  constructor(
    private readonly gate: SocketGate,
    private readonly feed: LiveFeed,
    private readonly history: HistoryService,
  ) {}

  handleConnection(socket: WebSocket, request: IncomingMessage): void {
    const subscription = new Subscription();
    let answered = Promise.resolve();
    let waiting = 0;
    // One request at a time, and no more are read meanwhile, so that a socket cannot pile up queries.
    const receive = (data: RawData): void => {
      waiting++;
      socket.pause();
      answered = answered.then(async () => {
        if (socket.readyState === socket.OPEN) send(socket, await this.answer(data, subscription));
        if (--waiting === 0) socket.resume();
      });
    };
    const open = (): void => {
      send(socket, { type: 'connected', message: 'Live datapoints follow.' });
      this.feed.add(socket, subscription);
    };
    this.gate.admit(socket, request, { role: 'viewer', activity: 'read' }, { open, receive });
  }

  private async answer(data: RawData, subscription: Subscription): Promise<StreamFrame> {
    let json: unknown;
    try {
      json = parseJsonFrame(data);
      return await this.carryOut(checkFrame(StreamRequest, json), subscription);
    } catch (error) {
      return { type: 'error', message: explain(error).detail, id: labelOf(json, 'id') };
    }
  }

  private async carryOut(request: StreamRequest, subscription: Subscription): Promise<StreamFrame> {
    switch (request.type) {
      case 'ping':
        return { type: 'pong' };
      case 'get':
        return { type: 'get', id: request.id, datapoints: await this.history.latest(request.event_public_ids) };
      case 'history':
        return { type: 'history', id: request.id, series: await this.history.series(request) };
      case 'subscribe':
      case 'unsubscribe':
        if (subscription.size > MAX_SUBSCRIBED_EVENTS) {
          throw new BadRequestException(`A socket may name at most ${MAX_SUBSCRIBED_EVENTS} events. Open another.`);
        }
        if (request.type === 'subscribe') subscription.add(request);
        else subscription.remove(request);
        return { type: `${request.type}d`, id: request.id };
    }
  }
}
