import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import {
  conditionFault,
  type Condition,
  type Created,
  type Page,
  type Rule,
  type RuleCreate,
  type RuleQuery,
  type RuleUpdate,
  type Status,
  type Threshold,
} from '@labwatch/contracts';
import { Interlocks } from '../commands/interlocks';
import { EventCatalog } from '../events/event-catalog';
import { Clock } from '../platform/clock';
import { takeTurn } from '../platform/database/locks';
import { Postgres } from '../platform/database/postgres';
import {
  containing,
  defined,
  findOr404,
  findPage,
  matchingId,
  OLDEST_FIRST,
  updateSent,
} from '../platform/database/records';
import type { Principal } from '../platform/http/access';
import { invalid } from '../platform/http/problems';
import { created, done } from '../platform/http/replies';
import { Notices } from '../platform/notices/notices';
import { IngestLog } from '../store/ingest-log';
import { readFiringTimes } from './rule-queries';
import { presentRule, presentThreshold, RuleEntity } from './rule.entity';

/** A mere new threshold or delay keeps the state, so that a standing alarm neither clears nor is raised again. */
const startsAfresh = (before: RuleEntity, after: RuleEntity): boolean =>
  before.enabled !== after.enabled ||
  before.event_public_id !== after.event_public_id ||
  (before.operator === 'no_data') !== (after.operator === 'no_data');

@Injectable()
export class RulesService {
  constructor(
    @InjectRepository(RuleEntity) private readonly rules: Repository<RuleEntity>,
    private readonly catalog: EventCatalog,
    private readonly interlocks: Interlocks,
    private readonly log: IngestLog,
    private readonly postgres: Postgres,
    private readonly notices: Notices,
    private readonly clock: Clock,
  ) {}

  async list(query: RuleQuery): Promise<Page<Rule>> {
    const where = defined({ name: containing(query.q), event_public_id: matchingId(query.event_public_id) });
    const page = await findPage(this.rules, query, { where, order: OLDEST_FIRST }, (rule) => rule);
    return { ...page, data: await this.present(page.data) };
  }

  async thresholds(): Promise<Threshold[]> {
    return (await this.rules.find({ where: { enabled: true }, order: OLDEST_FIRST })).map(presentThreshold);
  }

  async get(id: string): Promise<Rule> {
    return (await this.present([await findOr404(this.rules, 'rule', id)]))[0];
  }

  async create(actor: Principal, body: RuleCreate): Promise<Created> {
    requireSound(body);
    (await this.catalog.get()).require(body.event_public_id);
    await this.requireSoundAction(body);
    const { id } = await this.rules.save(this.rules.create({ ...body, ...(await this.arming()), user_id: actor.id }));
    await this.notices.changed('rules');
    return created('Rule', id);
  }

  async update(id: string, fields: RuleUpdate): Promise<Status> {
    const arming = await this.arming();
    if (fields.event_public_id !== undefined) (await this.catalog.get()).require(fields.event_public_id);
    // A rule whose output has gone can still be disabled.
    if (!isDeepStrictEqual(defined(fields), { enabled: false })) {
      await this.requireSoundAction({ ...(await findOr404(this.rules, 'rule', id)), ...defined(fields) });
    }
    await this.rules.manager.transaction(async (manager) => {
      await takeTurn(manager, 'rules');
      const rules = manager.getRepository(RuleEntity);
      const before = await findOr404(rules, 'rule', id);
      const after = { ...before, ...defined(fields) };
      requireSound(after);
      await updateSent(rules, id, { ...fields, ...(startsAfresh(before, after) && arming) });
      await manager.query(`UPDATE rules SET revision = DEFAULT WHERE id = $1`, [id]);
    });
    await this.notices.changed('rules');
    return done('Rule updated.');
  }

  async delete(id: string): Promise<Status> {
    await findOr404(this.rules, 'rule', id);
    await this.rules.delete(id);
    await this.notices.changed('rules');
    return done('Rule deleted. Its past alarms are kept.');
  }

  private async requireSoundAction(rule: RuleCreate): Promise<void> {
    const { action_type, command_event_public_id: eventId, command_value: value } = rule;
    if (eventId !== null) (await this.catalog.get()).require(eventId);
    if (action_type !== 'command') return;
    const message = 'Must be given for the command action';
    if (eventId === null) throw invalid({ path: 'command_event_public_id', message });
    if (value === null) throw invalid({ path: 'command_value', message });
    await this.interlocks.requireHoldable(eventId, value);
  }

  private async arming(): Promise<Pick<RuleEntity, 'armed_time' | 'armed_after_entry'>> {
    return { armed_time: this.clock.now(), armed_after_entry: (await this.log.extent(this.postgres.pool)).head };
  }

  private async present(rules: RuleEntity[]): Promise<Rule[]> {
    const firedAt = await readFiringTimes(
      this.postgres.pool,
      rules.map(({ id }) => id),
    );
    return rules.map((rule) => presentRule(rule, firedAt.get(rule.id)));
  }
}

export function requireSound(condition: Condition): void {
  const fault = conditionFault(condition);
  if (fault) throw invalid(fault);
}
