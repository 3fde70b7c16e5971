import { isDeepStrictEqual } from 'node:util';
import { ConflictException, Injectable, type OnModuleInit } from '@nestjs/common';
import { Severity, type AgentInterlock, type Micros } from '@labwatch/contracts';
import { AgentHub, type AgentId } from '../agents/agent-hub';
import { EventCatalog, type KnownEvent } from '../events/event-catalog';
import { Background } from '../platform/background';
import { Postgres } from '../platform/database/postgres';
import { Notices } from '../platform/notices/notices';
import { Wakeup } from '../platform/wakeup';
import { notAnOutput, OutputMap, requireWithinLimits } from './output-map';

/** Covers a lost notice. */
const RECHECK_MS = 2000;

export interface Interlock {
  alarm_id: string;
  rule_id: string;
  rule_name: string;
  event_id: string;
  value: number;
  raised_time: Micros;
}

/** Reads the interlocks off the standing alarms, and keeps them in the agents' configuration. */
@Injectable()
export class Interlocks implements OnModuleInit {
  private readonly wakeup = new Wakeup();
  /** The events that each agent was last told to hold. */
  private readonly told = new Map<AgentId, string[]>();
  private lastSeen: Interlock[] = [];

  constructor(
    private readonly hub: AgentHub,
    private readonly outputs: OutputMap,
    private readonly catalog: EventCatalog,
    private readonly postgres: Postgres,
    private readonly notices: Notices,
    private readonly background: Background,
  ) {}

  onModuleInit(): void {
    this.hub.contribute(async (agentId) => ({ interlocks: await this.forAgent(agentId) }));
    this.notices.onChange('rules', this.wakeup.wake);
    this.notices.onNotice(({ topic }) => topic === 'alarms' && this.wakeup.wake());
    this.background.repeat('Passing on interlocks', async (signal) => {
      await this.passOnChanges();
      await this.wakeup.wait(RECHECK_MS, signal);
    });
  }

  /** In order of rank: the higher severity first, and then the earlier alarm. Neither shelf nor cooldown plays a part. */
  async standing(): Promise<Interlock[]> {
    const { rows } = await this.postgres.pool.query<Interlock>({
      name: 'standing interlocks',
      text: `SELECT a.id AS alarm_id, r.id AS rule_id, r.name AS rule_name, r.command_event_id AS event_id,
               r.command_value AS value, a.raised_time
             FROM rules r JOIN alarms a ON a.rule_id = r.id AND a.event_id = r.event_id
             WHERE r.enabled AND r.action_type = 'command' AND (r.command_event_id, r.command_value) IS NOT NULL
               AND a.state <> 'closed' AND a.cleared_time IS NULL
               AND NOT EXISTS (SELECT FROM released_interlocks WHERE alarm_id = a.id)
             ORDER BY array_position($1::text[], r.severity) DESC, a.position`,
      values: [Severity.options],
    });
    return rows;
  }

  /** Refuses with 409 while an interlock has the output. */
  async requireFree({ id, name }: KnownEvent): Promise<void> {
    const holder = (await this.standing()).find(({ event_id }) => event_id === id);
    if (holder) {
      throw new ConflictException(
        `"${name}" is held at ${holder.value} by the rule "${holder.rule_name}" until its alarm clears or an admin releases it.`,
      );
    }
    // An agent that has not yet heard of the end would refuse the command.
    if ([...this.told.values()].flat().includes(id)) await this.hub.reconfigure();
  }

  /** Checks what a rule is to hold. */
  async requireHoldable(eventId: string, value: number): Promise<void> {
    const event = (await this.catalog.get()).require(eventId);
    const outputs = await this.outputs.of(eventId);
    if (outputs.length === 0) throw notAnOutput(event, 'command_event_public_id');
    requireWithinLimits(event, outputs, value, 'command_value');
  }

  private async forAgent(agentId: AgentId): Promise<AgentInterlock[]> {
    const [standing, outputs] = await Promise.all([this.standing(), this.outputs.all()]);
    const held = outputs.flatMap((output) => {
      const holder = standing.find(({ event_id }) => event_id === output.event_id);
      return holder && output.agent_id === agentId ? { ...output, ...holder } : [];
    });
    this.told.set(
      agentId,
      held.map(({ event_id }) => event_id),
    );
    return held;
  }

  private async passOnChanges(): Promise<void> {
    const [before, after] = [this.lastSeen, await this.standing()];
    if (isDeepStrictEqual(before, after)) return;
    await this.hub.reconfigure();
    this.lastSeen = after;
    for (const { alarm_id } of before) {
      if (!after.some((other) => other.alarm_id === alarm_id)) await this.announce('released', alarm_id);
    }
    for (const interlock of after) {
      if (!before.some((other) => isDeepStrictEqual(other, interlock))) await this.announce('held', interlock.alarm_id);
    }
  }

  private announce(action: string, public_id: string): Promise<void> {
    return this.notices.announce({ topic: 'commands', action, public_id });
  }
}
