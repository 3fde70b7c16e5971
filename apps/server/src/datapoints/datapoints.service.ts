import { ConflictException, Injectable } from '@nestjs/common';
import {
  MICROS_PER_SECOND,
  type BatchReply,
  type Created,
  type DatapointBatch,
  type DatapointCreate,
  type Status,
} from '@labwatch/contracts';
import type { KnownEvent } from '../events/event-catalog';
import { IngestionService } from '../ingestion/ingestion.service';
import { phantomReason } from '../ingestion/intake';
import { addJsonPoints } from '../ingestion/json-points';
import { Clock } from '../platform/clock';
import type { Principal } from '../platform/http/access';
import { invalid } from '../platform/http/problems';
import { created, done } from '../platform/http/replies';
import { SampleStore } from '../store/sample-store';
import { datapointId } from './datapoint-id';
import { HistoryService } from './history.service';

/** May refuse the write by throwing. */
export type WriteListener = (event: KnownEvent, value: number, actor: Principal) => Promise<void>;

/** A point dated further from now than this is history being filled in, not a wish to move an output. */
const PRESENT_MICROS = 30 * MICROS_PER_SECOND;

/** Writes and deletes samples. */
@Injectable()
export class DatapointsService {
  private readonly listeners: WriteListener[] = [];

  constructor(
    private readonly ingestion: IngestionService,
    private readonly history: HistoryService,
    private readonly store: SampleStore,
    private readonly clock: Clock,
  ) {}

  /** The listener is awaited before a single, present-time write is stored. No other way in calls it. */
  onWrite(listener: WriteListener): void {
    this.listeners.push(listener);
  }

  async create(actor: Principal, { event_public_id, value, timestamp }: DatapointCreate): Promise<Created> {
    const intake = await this.ingestion.open(1);
    const event = intake.catalog.require(event_public_id);
    const phantom = phantomReason(event);
    if (phantom) throw new ConflictException(phantom);
    const time = timestamp ?? intake.stamp(event);
    const fault = intake.add(event, time, value);
    if (fault) throw invalid({ path: 'timestamp', message: fault.replace(/\.$/, '') });
    if (typeof timestamp !== 'number' || Math.abs(time - this.clock.now()) <= PRESENT_MICROS) {
      for (const listener of this.listeners) await listener(event, value, actor);
    }
    await intake.commit();
    return created('Datapoint', datapointId(event.id, time));
  }

  async createBatch({ datapoints }: DatapointBatch): Promise<BatchReply> {
    const intake = await this.ingestion.open(datapoints.length);
    const { accepted, rejected, errors } = addJsonPoints(intake, datapoints);
    await intake.commit();
    const message = `${accepted} datapoints stored${rejected > 0 ? `, ${rejected} refused` : ''}.`;
    return { ...done(message), accepted, rejected, errors };
  }

  async delete(id: string): Promise<Status> {
    const { event, sample } = await this.history.locate(id);
    await this.store.delete(event.key, sample.time);
    return done('Datapoint deleted.');
  }
}
