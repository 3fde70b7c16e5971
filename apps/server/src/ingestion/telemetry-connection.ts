import { setTimeout as delay } from 'node:timers/promises';
import type { RawData, WebSocket } from 'ws';
import { TelemetryFrame, type Micros, type TelemetryReply } from '@labwatch/contracts';
import type { Clock } from '../platform/clock';
import { explain } from '../platform/http/problems';
import { checkFrame, labelOf, parseJsonFrame, sendText } from '../platform/http/sockets';
import type { IngestionService } from './ingestion.service';
import { addJsonPoints } from './json-points';

const MAX_PENDING_FRAMES = 256;
const MAX_PENDING_POINTS = 20_000;
const RETRY_MS = 500;

interface Received extends TelemetryFrame {
  receivedAt: Micros;
}

/** One controller's socket. While its frames cannot be stored they are kept, and the socket is not read. */
export class TelemetryConnection {
  private readonly pending: Received[] = [];
  private pendingPoints = 0;
  private draining = false;

  constructor(
    private readonly socket: WebSocket,
    private readonly ingestion: IngestionService,
    private readonly clock: Clock,
    private readonly stopping: AbortSignal,
  ) {}

  receive(data: RawData): void {
    let json: unknown;
    try {
      json = parseJsonFrame(data);
      const frame = checkFrame(TelemetryFrame, json);
      this.pending.push({ ...frame, receivedAt: this.clock.now() });
      this.pendingPoints += frame.datapoints.length;
    } catch (error) {
      return this.reply({ type: 'error', message: explain(error).detail, seq: labelOf(json, 'seq') });
    }
    if (this.pending.length >= MAX_PENDING_FRAMES || this.pendingPoints >= MAX_PENDING_POINTS) this.socket.pause();
    if (!this.draining) void this.drain();
  }

  private async drain(): Promise<void> {
    this.draining = true;
    while (this.pending.length > 0) {
      const frames = this.pending.splice(0);
      this.pendingPoints = 0;
      this.socket.resume();
      await this.store(frames).catch((error: unknown) => {
        for (const { seq } of frames) this.reply({ type: 'error', message: explain(error).detail, seq });
      });
    }
    this.draining = false;
  }

  private async store(frames: Received[]): Promise<void> {
    const intakes = await this.patiently(() =>
      Promise.all(frames.map(({ datapoints, receivedAt }) => this.ingestion.open(datapoints.length, receivedAt))),
    );
    const outcomes = frames.map(({ datapoints }, index) => addJsonPoints(intakes[index], datapoints));
    await this.patiently(() => Promise.all(intakes.map((intake) => intake.commit())));
    outcomes.forEach(({ malformed, ...outcome }, index) => {
      const { seq } = frames[index];
      if (seq !== undefined) this.reply({ type: 'ack', seq, ...outcome });
      else if (malformed) this.reply({ type: 'error', message: malformed });
    });
  }

  /** Goes on after the socket has closed too, because a sender that asks for no ack will not send these again. */
  private async patiently<T>(attempt: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await attempt();
      } catch (error) {
        if (explain(error).status !== 503 || this.stopping.aborted) throw error;
        await delay(RETRY_MS);
      }
    }
  }

  private reply(reply: TelemetryReply): void {
    sendText(this.socket, JSON.stringify(reply));
  }
}
