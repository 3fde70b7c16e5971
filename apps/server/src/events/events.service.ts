import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository, type EntityManager } from 'typeorm';
import type { Created, EventCreate, EventUpdate, LabEvent, ListQuery, Page, Status } from '@labwatch/contracts';
import { containing, defined, findOr404, findPage, updateSent } from '../platform/database/records';
import type { Principal } from '../platform/http/access';
import { created, done } from '../platform/http/replies';
import { Notices } from '../platform/notices/notices';
import { EventEntity, presentEvent } from './event.entity';

export type NewEvent = Pick<EventEntity, 'name' | 'type' | 'unit' | 'min_value' | 'max_value'> & Partial<EventEntity>;
export type PushLinker = (manager: EntityManager, events: EventEntity[]) => Promise<void>;

/** Keeps a statement under PostgreSQL's limit on parameters. */
const ROWS_PER_INSERT = 1000;

@Injectable()
export class EventsService {
  private readonly pushLinkers: PushLinker[] = [];

  constructor(
    @InjectRepository(EventEntity) private readonly events: Repository<EventEntity>,
    private readonly notices: Notices,
  ) {}

  /** Plugins depend on events, so they hand in the way to link one rather than being imported. */
  onPushRequested(linker: PushLinker): void {
    this.pushLinkers.push(linker);
  }

  list(query: ListQuery): Promise<Page<LabEvent>> {
    const where = defined({ name: containing(query.q) });
    return findPage(this.events, query, { where, order: { key: 'ASC' } }, presentEvent);
  }

  async get(id: string): Promise<LabEvent> {
    return presentEvent(await findOr404(this.events, 'event', id));
  }

  async create(actor: Principal, { push, ...fields }: EventCreate): Promise<Created> {
    const id = await this.events.manager.transaction(async (manager) => {
      const event = await manager.save(this.events.create({ ...fields, user_id: actor.id }));
      if (push) await this.linkToPush(manager, [event]);
      return event.id;
    });
    await this.notices.changed('events');
    return created('Event', id);
  }

  /**
   * Gives the events with these names, in the same order, and creates those that are missing.
   * The caller announces the change after its commit.
   */
  async findOrCreate(manager: EntityManager, wanted: NewEvent[]): Promise<EventEntity[]> {
    for (let from = 0; from < wanted.length; from += ROWS_PER_INSERT) {
      const rows = wanted.slice(from, from + ROWS_PER_INSERT);
      await manager
        .createQueryBuilder()
        .insert()
        .into(EventEntity)
        .values(rows)
        .orIgnore()
        .updateEntity(false)
        .execute();
    }
    const names = wanted.map(({ name }) => name);
    const found = await manager
      .createQueryBuilder(EventEntity, 'event')
      .where('event.name = ANY(:names)', { names })
      .getMany();
    const byName = new Map(found.map((event) => [event.name, event]));
    return names.flatMap((name) => byName.get(name) ?? []);
  }

  async linkToPush(manager: EntityManager, events: EventEntity[]): Promise<void> {
    for (const link of this.pushLinkers) await link(manager, events);
  }

  async update(id: string, fields: EventUpdate): Promise<Status> {
    await findOr404(this.events, 'event', id);
    await updateSent(this.events, id, fields);
    await this.notices.changed('events');
    if (fields.retention_days !== undefined) await this.notices.changed('retention');
    return done('Event updated.');
  }

  async delete(id: string): Promise<Status> {
    await findOr404(this.events, 'event', id);
    await this.events.delete(id);
    await this.notices.changed('events');
    return done('Event deleted, with its samples.');
  }
}
