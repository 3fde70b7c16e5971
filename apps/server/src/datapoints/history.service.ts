import { Injectable } from '@nestjs/common';
import {
  formatTime,
  MICROS_PER_SECOND,
  type Datapoint,
  type DatapointQuery,
  type Page,
  type RollupReply,
  type RollupRequest,
  type SeriesReply,
  type SeriesRequest,
} from '@labwatch/contracts';
import type { Sample } from '@labwatch/timeseries';
import { EventCatalog, keysOf, type KnownEvent } from '../events/event-catalog';
import { ExperimentTimeline, type Timeline } from '../experiments/experiment-timeline';
import { Clock } from '../platform/clock';
import { notFound } from '../platform/database/records';
import { invalid } from '../platform/http/problems';
import type { EventReader } from '../store/event-reader';
import { ALL_TIME, interleave, rangeFrom, SampleStore } from '../store/sample-store';
import { presentStatistics } from '../store/statistics';
import { datapointId, parseDatapointId } from './datapoint-id';

/** A page is reached by walking past all before it. */
const MAX_SKIPPED = 2_000_000;
const WALK_BATCH = 4096;

const present = (timeline: Timeline, event: KnownEvent, { time, value }: Sample): Datapoint => ({
  public_id: datapointId(event.id, time),
  value,
  timestamp: formatTime(time),
  event_public_id: event.id,
  experiment_public_id: timeline.covering(event.id, time),
});

/** Reads samples. */
@Injectable()
export class HistoryService {
  constructor(
    private readonly store: SampleStore,
    private readonly catalog: EventCatalog,
    private readonly timeline: ExperimentTimeline,
    private readonly clock: Clock,
  ) {}

  async list({ page, page_size, event_public_id, ...bounds }: DatapointQuery): Promise<Page<Datapoint>> {
    const [catalog, timeline] = await Promise.all([this.catalog.get(), this.timeline.get()]);
    const events = event_public_id === undefined ? catalog.all : [catalog.require(event_public_id)];
    const range = rangeFrom(bounds);
    return this.store.read(keysOf(events), async (readers) => {
      const result: Page<Datapoint> = { page, page_size, total: 0, data: [] };
      for (const reader of readers) result.total += await reader.count(range);
      let skip = (page - 1) * page_size;
      if (skip >= result.total) return result;
      if (skip > MAX_SKIPPED) {
        throw invalid({
          path: 'page',
          message: `Lies past the newest ${MAX_SKIPPED} datapoints; set end to go further back`,
        });
      }
      for await (const { keys, times, values } of interleave(
        readers,
        range,
        'newest first',
        Math.min(skip + page_size, WALK_BATCH),
      )) {
        for (let i = skip; i < keys.length && result.data.length < page_size; i++) {
          result.data.push(
            present(timeline, catalog.byKey.get(keys[i]) as KnownEvent, { time: times[i], value: values[i] }),
          );
        }
        skip = Math.max(0, skip - keys.length);
        if (result.data.length === page_size) break;
      }
      return result;
    });
  }

  async get(id: string): Promise<Datapoint> {
    const { event, sample } = await this.locate(id);
    return present(await this.timeline.get(), event, sample);
  }

  async locate(id: string): Promise<{ event: KnownEvent; sample: Sample }> {
    const identity = parseDatapointId(id);
    const event = identity && (await this.catalog.get()).byId.get(identity.eventId);
    if (!identity || !event) throw notFound('datapoint', id);
    const range = { start: identity.time, end: identity.time + 1 };
    const [sample] = await this.store.readEach([event.key], (reader) => reader.first(range, 'oldest first'));
    if (!sample) throw notFound('datapoint', id);
    return { event, sample };
  }

  async latest(eventIds?: string[]): Promise<Datapoint[]> {
    const [catalog, timeline] = await Promise.all([this.catalog.get(), this.timeline.get()]);
    const events = catalog.select(eventIds);
    const latest = await this.store.latest(keysOf(events));
    return events.flatMap((event) => {
      const sample = latest.get(event.key);
      return sample ? [present(timeline, event, sample)] : [];
    });
  }

  async series({ event_public_ids, minutes, max_points, start, end }: SeriesRequest): Promise<SeriesReply> {
    const from = start ?? Math.max(ALL_TIME.start, (end ?? this.clock.now()) - minutes * 60 * MICROS_PER_SECOND);
    const range = rangeFrom({ start: from, end });
    const timeline = (await this.timeline.get()).during(range);
    return this.byEvent(event_public_ids, async (reader, event) =>
      (await reader.thinned(range, max_points)).map((sample) => present(timeline, event, sample)),
    );
  }

  rollup({ event_public_ids, interval_seconds, ...range }: RollupRequest): Promise<RollupReply> {
    const width = Math.round(interval_seconds * MICROS_PER_SECOND);
    return this.byEvent(event_public_ids, async (reader) =>
      (await reader.buckets(range, width)).map((bucket) => ({
        start: formatTime(bucket.start),
        ...presentStatistics(bucket),
      })),
    );
  }

  /** An unknown id gets an empty list, so that one deleted channel does not blank a whole chart. */
  private async byEvent<Item>(
    ids: string[],
    read: (reader: EventReader, event: KnownEvent) => Promise<Item[]>,
  ): Promise<Record<string, Item[]>> {
    const events = (await this.catalog.get()).select(ids);
    const lists = new Map(ids.map((id): [string, Item[]] => [id, []]));
    await this.store.read(keysOf(events), async (readers) => {
      for (const [index, event] of events.entries()) lists.set(event.id, await read(readers[index], event));
    });
    return Object.fromEntries(lists);
  }
}
