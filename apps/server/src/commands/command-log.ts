import { Injectable, type OnModuleInit } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import {
  COMMAND_LIFE_MS,
  DRIVER_TIMEOUT_MS,
  READ_BACK_MS,
  type AgentMove,
  type Command,
  type CommandQuery,
  type CommandStatus,
  type MoveCause,
  type Page,
} from '@labwatch/contracts';
import { AgentHub, type AgentId } from '../agents/agent-hub';
import { Background } from '../platform/background';
import { Clock } from '../platform/clock';
import { Postgres } from '../platform/database/postgres';
import { containing, defined, findOr404, findPage, matchingId, NEWEST_FIRST } from '../platform/database/records';
import { Notices } from '../platform/notices/notices';
import { CommandEntity, presentCommand } from './command.entity';
import { OutputMap } from './output-map';

/** A write that begins at the last moment still has the driver's whole timeout, and the answer must travel. */
export const ANSWER_WAIT_MS = COMMAND_LIFE_MS + DRIVER_TIMEOUT_MS + READ_BACK_MS + 1000;
const SWEEP_MS = 1000;

const MOVE_WORDS: Record<MoveCause, string> = {
  interlock: 'Set by an interlock.',
  hold_end: 'Set to its safe value, because a timed hold ended.',
  link_loss: 'Set to its safe value, because the agent lost the server.',
  stop: 'Set to its safe value, because the instance stopped.',
};

type Draft = Pick<CommandEntity, 'event_id' | 'event_name' | 'value' | 'hold_seconds' | 'sent_by' | 'user_id'>;
export type Outcome = Pick<CommandEntity, 'status' | 'output' | 'observed_value' | 'changed_time'>;

/** The record of every write to an output. Nothing is ever sent from it, so nothing can be replayed. */
@Injectable()
export class CommandLog implements OnModuleInit {
  constructor(
    @InjectRepository(CommandEntity) private readonly commands: Repository<CommandEntity>,
    private readonly hub: AgentHub,
    private readonly outputs: OutputMap,
    private readonly postgres: Postgres,
    private readonly notices: Notices,
    private readonly background: Background,
    private readonly clock: Clock,
  ) {}

  onModuleInit(): void {
    this.hub.onReport('moves', (agentId, moves) => this.addMoves(agentId, moves));
    this.background.every(SWEEP_MS, 'Failing abandoned commands', () => this.failAbandoned());
  }

  list(query: CommandQuery): Promise<Page<Command>> {
    const { q, event_public_id, status } = query;
    const where = defined({ event_name: containing(q), event_id: matchingId(event_public_id), status });
    return findPage(this.commands, query, { where, order: NEWEST_FIRST }, presentCommand);
  }

  async get(id: string): Promise<Command> {
    return presentCommand(await findOr404(this.commands, 'command', id));
  }

  /** For each of these events, the last command that meets an SQL condition. */
  async latest(eventIds: string[], condition = 'true'): Promise<Map<string, CommandEntity>> {
    const { rows } = await this.postgres.pool.query<CommandEntity>(
      `SELECT c.* FROM unnest($1::uuid[]) AS event, LATERAL (
         SELECT * FROM commands WHERE event_id = event AND ${condition} ORDER BY changed_time DESC LIMIT 1) c`,
      [eventIds],
    );
    return new Map(rows.map((command) => [command.event_id, command]));
  }

  async begin({ event_id, event_name, value, hold_seconds, sent_by, user_id }: Draft): Promise<Command> {
    const { rows } = await this.postgres.pool.query<CommandEntity>(
      `INSERT INTO commands (event_id, event_name, value, hold_seconds, sent_by, user_id, changed_time, source, status, output)
       VALUES ($1, $2, $3, $4, $5, $6, $7, 'operator', 'in-progress', 'Waiting for the agent.') RETURNING *`,
      [event_id, event_name, value, hold_seconds, sent_by, user_id, this.clock.now()],
    );
    // Not awaited, so that the command does not wait for it. It never rejects.
    void this.announce(rows);
    return presentCommand(rows[0]);
  }

  async finish(id: string, outcome: Outcome): Promise<void> {
    await this.commands.update(id, outcome);
    await this.announce([{ id, status: outcome.status }]);
  }

  /** By age and not at the start, because another server may still be waiting for the answer. */
  private async failAbandoned(): Promise<void> {
    const { rows } = await this.postgres.pool.query<CommandEntity>(
      `UPDATE commands SET status = 'failed', output = $2 WHERE status = 'in-progress' AND changed_time < $1 RETURNING *`,
      [
        this.clock.now() - (ANSWER_WAIT_MS + SWEEP_MS) * 1000,
        'The server stopped before the agent answered, so the outcome is unknown. The command is not sent again.',
      ],
    );
    await this.announce(rows);
  }

  private async addMoves(agentId: AgentId, moves: AgentMove[]): Promise<void> {
    const own = (await this.outputs.all()).filter(({ agent_id }) => agent_id === agentId);
    const records = moves.flatMap(({ instance_id, channel_id, error, ...move }) => {
      const output = own.find((other) => other.instance_id === instance_id && other.channel_id === channel_id);
      if (!output) return [];
      const outcome = { status: error ? 'failed' : 'success', output: error ?? MOVE_WORDS[move.cause] };
      return { ...move, ...outcome, event_id: output.event_id, time: Math.min(move.time, this.clock.now()) };
    });
    const { rows } = await this.postgres.pool.query<CommandEntity>(
      `INSERT INTO commands (id, event_id, event_name, value, status, output, source, sent_by, alarm_id, changed_time, created_on)
       SELECT m.id, e.id, e.name, m.value, m.status, m.output, m.cause, a.rule_name, a.id, m.time, to_timestamp(m.time / 1e6)
       FROM json_to_recordset($1)
         AS m (id uuid, event_id uuid, value float8, status text, output text, cause text, alarm_id uuid, time bigint)
       JOIN events e ON e.id = m.event_id LEFT JOIN alarms a ON a.id = m.alarm_id
       ON CONFLICT DO NOTHING RETURNING *`,
      [JSON.stringify(records)],
    );
    await this.announce(rows);
  }

  private async announce(commands: { id: string; status: CommandStatus }[]): Promise<void> {
    for (const { id, status } of commands) {
      await this.notices.announce({ topic: 'commands', action: status, public_id: id });
    }
  }
}
