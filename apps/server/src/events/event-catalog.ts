import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { notFound } from '../platform/database/records';
import type { Cached } from '../platform/notices/cached';
import { Notices } from '../platform/notices/notices';
import type { EventEntity } from './event.entity';

export interface KnownEvent extends Pick<
  EventEntity,
  'id' | 'key' | 'name' | 'type' | 'unit' | 'min_value' | 'max_value' | 'retention_days' | 'source_name'
> {
  /** The best state among the plugin instances that the event is mapped to. Only `live` takes samples. */
  link: 'live' | 'error' | 'disabled' | 'none';
  /** That of the catalog which it came from, so that a holder can tell when it is out of date. */
  generation: number;
}

export const keysOf = (events: readonly KnownEvent[]): number[] => events.map(({ key }) => key);

export class Catalog {
  readonly byId = new Map<string, KnownEvent>();
  readonly byKey = new Map<number, KnownEvent>();
  readonly bySource = new Map<string, KnownEvent>();

  constructor(
    readonly all: KnownEvent[],
    readonly generation: number,
  ) {
    for (const event of all) {
      this.byId.set(event.id, event);
      this.byKey.set(event.key, event);
      if (event.source_name !== null) this.bySource.set(event.source_name, event);
    }
  }

  require(id: string): KnownEvent {
    const event = this.byId.get(id);
    if (!event) throw notFound('event', id);
    return event;
  }

  /** The events that still exist among `ids`, each once. Null selects all. */
  select(ids: readonly string[] | null | undefined): KnownEvent[] {
    return ids ? [...new Set(ids)].flatMap((id) => this.byId.get(id) ?? []) : this.all;
  }
}

/** Every event in memory, so that the path of a sample makes no query to learn about one. */
@Injectable()
export class EventCatalog {
  private readonly catalog: Cached<Catalog>;
  private loads = 0;

  constructor(dataSource: DataSource, notices: Notices) {
    this.catalog = notices.cached(['events', 'plugins'], async () => {
      const generation = ++this.loads;
      const events = await dataSource.query<KnownEvent[]>(
        `
        SELECT e.id, e.key, e.name, e.type, e.unit, e.min_value, e.max_value, e.retention_days, e.source_name,
          CASE WHEN bool_or(i.enabled AND i.status <> 'error') THEN 'live'
               WHEN bool_or(i.enabled) THEN 'error'
               WHEN count(i.id) > 0 THEN 'disabled'
               ELSE 'none' END AS link,
          $1::integer AS generation
        FROM events e
        LEFT JOIN channel_mappings m ON m.event_id = e.id
        LEFT JOIN plugin_instances i ON i.id = m.instance_id
        GROUP BY e.id ORDER BY e.key`,
        [generation],
      );
      return new Catalog(events, generation);
    });
  }

  get(): Promise<Catalog> {
    return this.catalog.get();
  }
}
