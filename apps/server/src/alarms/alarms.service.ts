import { ConflictException, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { IsNull, LessThan, Not, Raw, Repository } from 'typeorm';
import {
  MICROS_PER_SECOND,
  type Alarm,
  type AlarmQuery,
  type AlarmSummary,
  type Page,
  type ShelveRequest,
  type Status,
} from '@labwatch/contracts';
import { Background } from '../platform/background';
import { Clock } from '../platform/clock';
import { Postgres } from '../platform/database/postgres';
import { containing, defined, findOr404, findPage, matchingId } from '../platform/database/records';
import type { Principal } from '../platform/http/access';
import { done } from '../platform/http/replies';
import type { AlarmBook } from './alarm-book';
import { AlarmLedger } from './alarm-ledger';
import { AlarmEntity, presentAlarm, type AlarmRow } from './alarm.entity';

const SHELF_CHECK_MS = 1000;

function requireOpen({ state }: AlarmRow): void {
  if (state === 'closed') throw new ConflictException('This alarm is already closed.');
}

@Injectable()
export class AlarmsService implements OnApplicationBootstrap {
  constructor(
    @InjectRepository(AlarmEntity) private readonly alarms: Repository<AlarmEntity>,
    private readonly ledger: AlarmLedger,
    private readonly postgres: Postgres,
    private readonly background: Background,
    private readonly clock: Clock,
  ) {}

  onApplicationBootstrap(): void {
    this.background.every(SHELF_CHECK_MS, 'Ending shelves', () => this.endExpiredShelves());
  }

  list(query: AlarmQuery): Promise<Page<Alarm>> {
    const { q, state, severity, start, end } = query;
    const where = defined({
      rule_name: containing(q),
      state: state === 'open' ? Not('closed' as const) : state,
      severity,
      rule_id: matchingId(query.rule_public_id),
      event_id: matchingId(query.event_public_id),
      raised_time: end === undefined ? undefined : LessThan(end),
      cleared_time: start === undefined ? undefined : Raw((time) => `coalesce(${time} >= :start, true)`, { start }),
    });
    return findPage(this.alarms, query, { where, order: { position: 'DESC' } }, presentAlarm);
  }

  async get(id: string): Promise<Alarm> {
    return presentAlarm(await findOr404(this.alarms, 'alarm', id));
  }

  async summary(): Promise<AlarmSummary> {
    const by_severity = { info: 0, warning: 0, error: 0, critical: 0 };
    const summary = { active: 0, acknowledged: 0, cleared: 0, shelved: 0, by_severity };
    for (const { state, severity, shelved_until } of await this.alarms.findBy({ state: Not('closed') })) {
      if (state !== 'closed') summary[state]++;
      if (state !== 'cleared') by_severity[severity]++;
      if (shelved_until !== null) summary.shelved++;
    }
    return summary;
  }

  async acknowledge(actor: Principal, id: string): Promise<Status> {
    await this.changeOne(id, (book, alarm) => {
      requireOpen(alarm);
      book.acknowledge(alarm, actor.username);
    });
    return done('Alarm acknowledged.');
  }

  async shelve(id: string, { seconds }: ShelveRequest): Promise<Status> {
    await this.changeOne(id, (book, alarm) => {
      requireOpen(alarm);
      book.shelve(alarm, this.clock.now() + Math.round(seconds * MICROS_PER_SECOND));
    });
    return done('Alarm shelved.');
  }

  /** Ends the shelf on all of the rule's alarms, since each new one took it over. */
  async unshelve(id: string): Promise<Status> {
    const { rule_id } = await findOr404(this.alarms, 'alarm', id);
    const shelved = await this.alarms.findBy({ rule_id, shelved_until: Not(IsNull()) });
    await this.change(shelved, (book, alarm) => book.shelve(alarm, null));
    return done('Alarm unshelved.');
  }

  private async endExpiredShelves(): Promise<void> {
    const now = this.clock.now();
    const expired = await this.alarms.findBy({ shelved_until: LessThan(now) });
    await this.change(expired, (book, alarm) => {
      if (alarm.shelved_until !== null && alarm.shelved_until < now) book.shelve(alarm, null);
    });
  }

  private async changeOne(id: string, apply: (book: AlarmBook, alarm: AlarmRow) => void): Promise<void> {
    await this.change([await findOr404(this.alarms, 'alarm', id)], apply);
  }

  /** `apply` gets each alarm as it is once no one else can change it. */
  private async change(alarms: AlarmRow[], apply: (book: AlarmBook, alarm: AlarmRow) => void): Promise<void> {
    if (alarms.length === 0) return;
    const changed = await this.postgres.transaction((db) =>
      this.ledger.change(db, { ids: alarms.map(({ id }) => id) }, (book) =>
        book.alarms.forEach((alarm) => apply(book, alarm)),
      ),
    );
    await this.ledger.announce(changed);
  }
}
