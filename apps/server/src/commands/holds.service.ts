import { ForbiddenException, Injectable } from '@nestjs/common';
import { formatTime, MICROS_PER_SECOND, type Hold, type OutputState, type Status } from '@labwatch/contracts';
import { EventCatalog } from '../events/event-catalog';
import { LogsService } from '../logs/logs.service';
import { Clock } from '../platform/clock';
import { Postgres } from '../platform/database/postgres';
import { notFound } from '../platform/database/records';
import { refusal, type Principal } from '../platform/http/access';
import { done } from '../platform/http/replies';
import { Notices } from '../platform/notices/notices';
import { CommandLog } from './command-log';
import { presentCommand, type CommandEntity } from './command.entity';
import { CommandsService } from './commands.service';
import { Interlocks, type Interlock } from './interlocks';

type Progress = Pick<Hold, 'state' | 'error_message'>;

const progress = (state: Hold['state']): Progress => ({ state, error_message: null });

/** From the agent's report of the write that a hold calls for. */
function progressOf(move: CommandEntity | undefined): Progress {
  if (!move) return progress('pending');
  return move.status === 'failed' ? { state: 'failed', error_message: move.output } : progress('applied');
}

function interlockHold(interlock: Interlock, lastMove: CommandEntity | undefined): Hold {
  const { alarm_id, event_id, value, rule_id, rule_name, raised_time } = interlock;
  return {
    public_id: alarm_id,
    kind: 'interlock',
    event_public_id: event_id,
    value,
    held_by: rule_name,
    rule_public_id: rule_id,
    ...progressOf(lastMove?.alarm_id === alarm_id && lastMove.value === value ? lastMove : undefined),
    started_at: formatTime(raised_time),
    ends_at: null,
  };
}

/** It stays listed after its time, until the agent reports the safe value. */
function timedHold(command: CommandEntity, lastMove: CommandEntity | undefined, now: number): Hold[] {
  if (command.hold_seconds === null) return [];
  const end = command.changed_time + Math.round(command.hold_seconds * MICROS_PER_SECOND);
  const ending = lastMove && lastMove.changed_time > command.changed_time ? lastMove : undefined;
  return [
    {
      public_id: command.id,
      kind: 'timed',
      event_public_id: command.event_id,
      value: command.value,
      held_by: command.sent_by ?? '',
      rule_public_id: null,
      ...(now < end ? progress('applied') : progressOf(ending)),
      started_at: formatTime(command.changed_time),
      ends_at: formatTime(end),
    },
  ];
}

@Injectable()
export class HoldsService {
  constructor(
    private readonly interlocks: Interlocks,
    private readonly commands: CommandsService,
    private readonly log: CommandLog,
    private readonly logs: LogsService,
    private readonly catalog: EventCatalog,
    private readonly postgres: Postgres,
    private readonly notices: Notices,
    private readonly clock: Clock,
  ) {}

  /** In order of rank, so the first hold on an output is the one that has it. */
  async list(): Promise<Hold[]> {
    const eventIds = [...new Set((await this.commands.drivenOutputs()).map(({ event_id }) => event_id))];
    const [interlocks, lastMoves, lastWrites] = await Promise.all([
      this.interlocks.standing(),
      this.log.latest(eventIds, `source <> 'operator'`),
      this.log.latest(eventIds, `status = 'success'`),
    ]);
    const holds = [
      ...interlocks.map((interlock) => interlockHold(interlock, lastMoves.get(interlock.event_id))),
      ...[...lastWrites].flatMap(([eventId, write]) => timedHold(write, lastMoves.get(eventId), this.clock.now())),
    ];
    return holds.map((hold) =>
      holds.find(({ event_public_id }) => event_public_id === hold.event_public_id) === hold
        ? hold
        : { ...hold, ...progress('outranked') },
    );
  }

  async outputStates(): Promise<OutputState[]> {
    const outputs = new Map((await this.commands.drivenOutputs()).map((output) => [output.event_id, output]));
    const [holds, last] = await Promise.all([this.list(), this.log.latest([...outputs.keys()])]);
    return [...outputs].map(([id, { channel }]) => {
      const command = last.get(id);
      return {
        event_public_id: id,
        safe_value: channel?.safeValue ?? null,
        last_command: command ? presentCommand(command) : null,
        hold: holds.find(({ event_public_id }) => event_public_id === id) ?? null,
      };
    });
  }

  async release(actor: Principal, id: string): Promise<Status> {
    const hold = (await this.list()).find(({ public_id }) => public_id === id);
    if (!hold) throw notFound('hold', id);
    if (hold.kind === 'interlock') return this.releaseInterlock(actor, hold);
    await this.commands.makeSafe(actor, hold.event_public_id);
    return done('Hold ended. The output is at its safe value.');
  }

  private async releaseInterlock(actor: Principal, { public_id, event_public_id, held_by }: Hold): Promise<Status> {
    const forbidden = refusal(actor, 'admin', 'write');
    if (forbidden) throw new ForbiddenException(`Only an admin may release an interlock. ${forbidden}`);
    const { name } = (await this.catalog.get()).require(event_public_id);
    const content = `${actor.username} released the interlock of the rule "${held_by}" on "${name}" while its alarm stood.`;
    await this.postgres.transaction(async (db) => {
      const { rowCount } = await db.query('INSERT INTO released_interlocks VALUES ($1) ON CONFLICT DO NOTHING', [
        public_id,
      ]);
      if (rowCount) await this.logs.writeWithin(db, [{ content, logging_type: 'warning' }]);
    });
    await this.notices.changed('rules');
    return done('Interlock released until its alarm is next raised.');
  }
}
