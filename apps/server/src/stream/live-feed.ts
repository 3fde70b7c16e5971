import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { WebSocket } from 'ws';
import { formatTime, type LivePoint, type Notice, type StreamFrame } from '@labwatch/contracts';
import { EMPTY_SERIES, groupByKey, overlay, thin, type SampleBatch } from '@labwatch/timeseries';
import { EventCatalog } from '../events/event-catalog';
import { ExperimentTimeline } from '../experiments/experiment-timeline';
import { Background, pause } from '../platform/background';
import { sendText } from '../platform/http/sockets';
import { Notices } from '../platform/notices/notices';
import { Wakeup } from '../platform/wakeup';
import { IngestLog } from '../store/ingest-log';
import type { Subscription } from './subscription';

const FRAME_INTERVAL_MS = 40;
const IDLE_MS = 60_000;
/** Shared among the events of a frame, within the bounds for each. */
const POINTS_PER_FRAME = 2000;
const MIN_POINTS_PER_EVENT = 4;
const MAX_POINTS_PER_EVENT = 100;

/** An event's points as JSON without the brackets, so that each is written once however many read it. */
interface Fragment {
  eventId: string;
  json: string;
}

const frameOf = (fragments: Fragment[]): Buffer | null =>
  fragments.length === 0
    ? null
    : Buffer.from(`{"type":"datapoints_batch","datapoints":[${fragments.map(({ json }) => json).join()}]}`);

/** Pushes committed samples and notices to the readers of the live stream. */
@Injectable()
export class LiveFeed implements OnModuleInit {
  private readonly readers = new Map<WebSocket, Subscription>();
  private readonly wakeup = new Wakeup();
  private readonly pending: SampleBatch[] = [];

  constructor(
    private readonly log: IngestLog,
    private readonly catalog: EventCatalog,
    private readonly timeline: ExperimentTimeline,
    private readonly notices: Notices,
    private readonly background: Background,
  ) {}

  onModuleInit(): void {
    this.notices.onNotice((notice) => this.sendNotice(notice));
    this.log.follow((batch) => {
      if (this.readers.size === 0) return;
      this.pending.push(batch);
      this.wakeup.wake();
    });
    this.background.repeat('Sending live samples', async (signal) => {
      await this.wakeup.wait(IDLE_MS, signal);
      if (this.pending.length === 0) return;
      await Promise.all([pause(FRAME_INTERVAL_MS, signal), this.sendSamples(this.pending.splice(0))]);
    });
  }

  add(socket: WebSocket, subscription: Subscription): void {
    this.readers.set(socket, subscription);
    socket.once('close', () => this.readers.delete(socket));
  }

  private sendNotice(notice: Notice): void {
    const frame = JSON.stringify({ type: 'notice', ...notice } satisfies StreamFrame);
    for (const [socket, { topics }] of this.readers) if (topics.has(notice.topic)) sendText(socket, frame);
  }

  private async sendSamples(batches: SampleBatch[]): Promise<void> {
    const fragments = await this.fragmentsOf(batches);
    let whole: Buffer | null | undefined;
    for (const [socket, subscription] of this.readers) {
      const frame = subscription.wantsEveryEvent
        ? (whole ??= frameOf(fragments))
        : frameOf(fragments.filter(({ eventId }) => subscription.wants(eventId)));
      if (frame) sendText(socket, frame);
    }
  }

  private async fragmentsOf(batches: SampleBatch[]): Promise<Fragment[]> {
    const [catalog, timeline] = await Promise.all([this.catalog.get(), this.timeline.get()]);
    const subscriptions = [...this.readers.values()];
    const wanted = [...groupByKey(batches)].flatMap(([key, writes]) => {
      const eventId = catalog.byKey.get(key)?.id;
      if (!eventId || !subscriptions.some((subscription) => subscription.wants(eventId))) return [];
      const series = overlay(EMPTY_SERIES, writes);
      return series.times.length > 0 ? [{ eventId, series }] : [];
    });
    const share = Math.min(MAX_POINTS_PER_EVENT, Math.max(MIN_POINTS_PER_EVENT, POINTS_PER_FRAME / wanted.length));
    const start = wanted.reduce((earliest, { series }) => Math.min(earliest, series.times[0]), Infinity);
    const recent = timeline.during({ start, end: Infinity });
    return wanted.map(({ eventId, series }) => {
      const points = thin(series, share).map(({ time, value }): LivePoint => ({
        value,
        event_public_id: eventId,
        timestamp: formatTime(time),
        experiment_public_id: recent.covering(eventId, time),
      }));
      return { eventId, json: JSON.stringify(points).slice(1, -1) };
    });
  }
}
