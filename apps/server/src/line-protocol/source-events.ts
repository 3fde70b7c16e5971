import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import type { Source } from '@labwatch/line-protocol';
import { EventsService, type NewEvent } from '../events/events.service';
import { Config } from '../platform/config/config';
import { takeTurn } from '../platform/database/locks';
import type { Principal } from '../platform/http/access';
import { Notices } from '../platform/notices/notices';

interface Existing {
  id: string;
  name: string;
  source_name: string | null;
}

/** Gives each line-protocol source an event. */
@Injectable()
export class SourceEvents {
  readonly limit: number;

  constructor(
    private readonly dataSource: DataSource,
    private readonly events: EventsService,
    private readonly notices: Notices,
    config: Config,
  ) {
    this.limit = config.settings.LINE_PROTOCOL_MAX_EVENTS;
  }

  /** Stops at the limit, and leaves the other sources without an event. */
  async provide(actor: Principal, sources: Source[]): Promise<void> {
    await this.dataSource.transaction(async (manager) => {
      await takeTurn(manager, 'source events');
      const existing = await manager.query<Existing[]>('SELECT id, name, source_name FROM events');
      const byName = new Map<string, Partial<Existing>>(existing.map((event) => [event.name, event]));
      const provided = new Set(existing.flatMap(({ source_name }) => source_name ?? []));
      const wanted: NewEvent[] = [];
      for (const { identity, name, measurement } of sources) {
        if (provided.has(identity) || provided.size >= this.limit) continue;
        provided.add(identity);
        const namesake = byName.get(name);
        if (namesake?.source_name === null) {
          await adopt(manager, namesake, identity);
          continue;
        }
        let free = name;
        for (let copy = 2; byName.has(free); copy++) free = `${name} (${copy})`;
        byName.set(free, { source_name: identity });
        const group = [...measurement].slice(0, 100).join('');
        wanted.push({ ...NEW_EVENT, name: free, group, source_name: identity, user_id: actor.id });
      }
      await this.events.linkToPush(manager, await this.events.findOrCreate(manager, wanted));
    });
    await this.notices.changed('events');
  }
}

const NEW_EVENT = { type: 'sensor', unit: '', min_value: 0, max_value: 100 } as const;

/** An event that someone made under the source's name, to give it a unit say, is meant for it. Its links stay. */
async function adopt(manager: EntityManager, event: Partial<Existing>, identity: string): Promise<void> {
  event.source_name = identity;
  await manager.query('UPDATE events SET source_name = $2 WHERE id = $1', [event.id, identity]);
}
