import { ConflictException, ForbiddenException, Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import { COMMAND_LIFE_MS, type AgentCommandResult, type Command, type CommandCreate } from '@labwatch/contracts';
import { readsAs } from '@labwatch/plugin-sdk';
import { AgentRefusal } from '../agents/agent-errors';
import { AgentHub } from '../agents/agent-hub';
import { DatapointsService } from '../datapoints/datapoints.service';
import { EventCatalog, type KnownEvent } from '../events/event-catalog';
import { phantomReason } from '../ingestion/intake';
import { Clock } from '../platform/clock';
import { Config } from '../platform/config/config';
import { messageOf } from '../platform/database/database-errors';
import { refusal, type Principal } from '../platform/http/access';
import { invalid } from '../platform/http/problems';
import { ANSWER_WAIT_MS, CommandLog, type Outcome } from './command-log';
import { Interlocks } from './interlocks';
import { notAnOutput, OutputMap, requireWithinLimits, type Output } from './output-map';

type Write = Output & { value: number };

interface Sent {
  command: Command;
  /** Gives the failure, if any, once the outcome is stored. Never rejects. */
  finished: Promise<Error | undefined>;
}

function describe({ value, channel }: Write, { observed }: AgentCommandResult): string {
  if (observed === null) return 'The device took the value, but has not read it back.';
  if (!channel || readsAs(channel, observed, value)) return `The device took the value, and reads back ${observed}.`;
  return `The device took the value, but reads back ${observed}.`;
}

/** The one path by which a person moves an output. */
@Injectable()
export class CommandsService implements OnModuleInit {
  private readonly logger = new Logger('Commands');

  constructor(
    private readonly log: CommandLog,
    private readonly outputs: OutputMap,
    private readonly interlocks: Interlocks,
    private readonly hub: AgentHub,
    private readonly datapoints: DatapointsService,
    private readonly catalog: EventCatalog,
    private readonly clock: Clock,
    private readonly config: Config,
  ) {}

  onModuleInit(): void {
    this.datapoints.onWrite((event, value, actor) => this.commandByDatapoint(actor, event, value));
  }

  /** Without its agent, an output is left to an outside controller that polls the stored value. */
  async drivenOutputs(): Promise<Output[]> {
    const { LOCAL_AGENT } = this.config.settings;
    return (await this.outputs.all()).filter(({ enabled, agent_id }) => enabled && (LOCAL_AGENT || agent_id !== null));
  }

  async create(actor: Principal, { event_public_id, value, hold_seconds }: CommandCreate): Promise<Command> {
    const event = (await this.catalog.get()).require(event_public_id);
    const mapped = await this.outputs.of(event.id);
    if (mapped.length === 0) throw notAnOutput(event, 'event_public_id');
    requireWithinLimits(event, mapped, value, 'value');
    const writes = mapped.filter(({ enabled }) => enabled).map((output) => ({ ...output, value }));
    if (writes.length === 0) throw new ConflictException(phantomReason(event) ?? 'Its instance is disabled.');
    if (hold_seconds !== null && writes.some(({ channel }) => channel && channel.safeValue === undefined)) {
      throw invalid({ path: 'hold_seconds', message: `"${event.name}" has no safe value to return to` });
    }
    return (await this.send(actor, event, writes, hold_seconds)).command;
  }

  /** Resolves once the event's outputs are at their safe values. */
  async makeSafe(actor: Principal, eventId: string): Promise<void> {
    const event = (await this.catalog.get()).require(eventId);
    const writes = (await this.drivenOutputsOf(event)).flatMap((output) =>
      output.channel?.safeValue === undefined ? [] : { ...output, value: output.channel.safeValue },
    );
    if (writes.length === 0) throw new ConflictException(`The server knows no safe value for "${event.name}".`);
    await this.sendAndWait(actor, event, writes);
  }

  private async drivenOutputsOf({ id }: KnownEvent): Promise<Output[]> {
    return (await this.drivenOutputs()).filter(({ event_id }) => event_id === id);
  }

  private async commandByDatapoint(actor: Principal, event: KnownEvent, value: number): Promise<void> {
    const writes = (await this.drivenOutputsOf(event)).map((output) => ({ ...output, value }));
    if (writes.length === 0) return;
    const forbidden = refusal(actor, 'operator', 'write');
    if (forbidden) throw new ForbiddenException(`Writing to "${event.name}" would move an output. ${forbidden}`);
    requireWithinLimits(event, writes, value, 'value');
    await this.sendAndWait(actor, event, writes);
  }

  private async sendAndWait(actor: Principal, event: KnownEvent, writes: Write[]): Promise<void> {
    const failure = await (await this.send(actor, event, writes, null)).finished;
    if (failure instanceof AgentRefusal) {
      throw new ConflictException(`The command to "${event.name}" failed. ${failure.message}`);
    }
    if (failure) throw failure;
  }

  /** The command is on record before it leaves. Its life runs from before that, so a stalled database cannot extend it. */
  private async send(actor: Principal, event: KnownEvent, writes: Write[], hold_seconds: number | null): Promise<Sent> {
    const expires_at = this.clock.now() + COMMAND_LIFE_MS * 1000;
    await this.interlocks.requireFree(event);
    const command = await this.log.begin({
      event_id: event.id,
      event_name: event.name,
      value: writes[0].value,
      hold_seconds,
      sent_by: actor.username,
      user_id: actor.id,
    });
    const answers = writes.map(({ agent_id, instance_id, channel_id, value }) => {
      const body = { instance_id, channel_id, value, hold_seconds, expires_at };
      return this.hub.request(agent_id, 'command', body, { timeoutMs: ANSWER_WAIT_MS });
    });
    return { command, finished: this.conclude(command.public_id, writes, answers) };
  }

  private async conclude(id: string, writes: Write[], answers: Promise<AgentCommandResult>[]): Sent['finished'] {
    const moved = (await Promise.allSettled(answers)).filter(({ status }) => status === 'fulfilled').length;
    let outcome: Outcome;
    let failure: Error | undefined;
    try {
      const [first] = await Promise.all(answers);
      const changed_time = Math.min(first.time, this.clock.now());
      outcome = { status: 'success', output: describe(writes[0], first), observed_value: first.observed, changed_time };
    } catch (error) {
      failure = error as Error;
      const output = messageOf(error) + (moved > 0 ? ` ${moved} of its ${writes.length} outputs took the value.` : '');
      outcome = { status: 'failed', output, observed_value: null, changed_time: this.clock.now() };
    }
    await this.log
      .finish(id, outcome)
      .catch((error) => this.logger.warn(`The outcome of command ${id} was not stored: ${messageOf(error)}`));
    return failure;
  }
}
