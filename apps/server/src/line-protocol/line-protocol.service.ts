import type { IncomingMessage } from 'node:http';
import { BadRequestException, Injectable, ServiceUnavailableException } from '@nestjs/common';
import type { Micros } from '@labwatch/contracts';
import { LineParser, type TimeUnit } from '@labwatch/line-protocol';
import { IngestionService } from '../ingestion/ingestion.service';
import { Clock } from '../platform/clock';
import type { Principal } from '../platform/http/access';
import { readBody } from '../platform/http/raw-body';
import { LineReading } from './line-reading';
import { SourceEvents } from './source-events';

const MAX_BODY_BYTES = 16 * 1024 * 1024;
const MAX_HELD_BYTES = 4 * MAX_BODY_BYTES;
const TYPICAL_SAMPLE_BYTES = 40;

@Injectable()
export class LineProtocolService {
  private readonly parser = new LineParser();
  private heldBytes = 0;

  constructor(
    private readonly ingestion: IngestionService,
    private readonly sources: SourceEvents,
    private readonly clock: Clock,
  ) {}

  /** Stores the good lines before it refuses a bad one, because Telegraf drops a batch that gets 400. */
  async write(actor: Principal, request: IncomingMessage, unit: TimeUnit): Promise<void> {
    const body = await readBody(request, MAX_BODY_BYTES);
    if (this.heldBytes >= MAX_HELD_BYTES) {
      throw new ServiceUnavailableException('Too many writes are waiting to be stored. Send this one again shortly.');
    }
    this.heldBytes += body.length;
    try {
      const { intake, refusal } = await this.readCreatingEvents(actor, body, unit);
      await intake.commit();
      // `error` and `message` are where InfluxDB's clients look.
      if (refusal)
        throw new BadRequestException({ detail: refusal, error: refusal, code: 'invalid', message: refusal });
    } finally {
      this.heldBytes -= body.length;
    }
  }

  /** New sources are rare, so a body that has some is simply read again once they have events. */
  private async readCreatingEvents(actor: Principal, body: Buffer, unit: TimeUnit): Promise<LineReading> {
    const receivedAt = this.clock.now();
    const reading = await this.read(body, unit, receivedAt);
    if (reading.unknown.size === 0 || reading.intake.catalog.bySource.size >= this.sources.limit) return reading;
    await this.sources.provide(actor, [...reading.unknown.values()]);
    return this.read(body, unit, receivedAt);
  }

  private async read(body: Buffer, unit: TimeUnit, receivedAt: Micros): Promise<LineReading> {
    const intake = await this.ingestion.open(Math.ceil(body.length / TYPICAL_SAMPLE_BYTES), receivedAt);
    const reading = new LineReading(intake, this.sources.limit);
    this.parser.parse(body, unit, reading);
    return reading;
  }
}
