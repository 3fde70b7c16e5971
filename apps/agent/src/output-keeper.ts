import type { AgentCommand, AgentInterlock, MoveCause } from '@labwatch/contracts';
import { type Channel, commandProblem, readsAs, type Readings } from '@labwatch/plugin-sdk';
import { explain } from './messages';
import type { OutputJournal } from './output-journal';
import type { Session } from './session';

/** An open connection, and the channels that it serves. */
export interface Line {
  session: Session;
  channels: Channel[];
}

interface Interlock extends AgentInterlock {
  /** Once `seen` in a reading, a reading that differs means that something else has moved the output. */
  progress: 'due' | 'written' | 'seen';
}

/**
 * Makes every write to one instance's outputs, one at a time. It outlives connections, so what falls due while the
 * device is away is written as soon as it is back. An interlock outranks all but the safe values of a stop.
 */
export class OutputKeeper {
  private interlocks = new Map<string, Interlock>();
  private readonly timers = new Map<string, NodeJS.Timeout>();
  /** The outputs that are to go to their safe value, and why. */
  private readonly owed = new Map<string, MoveCause>();
  private readonly lastFailures = new Map<string, string>();
  private line?: Line;
  private queue: Promise<unknown> = Promise.resolve();

  /** `onDue` is called when there is something for `enforce` to do. */
  constructor(
    private readonly instanceId: string,
    private readonly journal: OutputJournal,
    private readonly onDue: () => void,
  ) {
    // The clock that timed these went with the last process, so they end now rather than late.
    for (const channelId of journal.timedChannels(instanceId)) this.owed.set(channelId, 'hold_end');
  }

  /** The device may have restarted, so every interlock is due again. */
  attach(line: Line): void {
    this.line = line;
    for (const interlock of this.interlocks.values()) interlock.progress = 'due';
  }

  detach(): void {
    this.line = undefined;
  }

  /** An output whose interlock has ended stays where it is. */
  setInterlocks(wanted: AgentInterlock[]): void {
    const before = this.interlocks;
    const isKnown = ({ channel_id, alarm_id, value }: AgentInterlock): boolean =>
      before.get(channel_id)?.alarm_id === alarm_id && before.get(channel_id)?.value === value;
    this.interlocks = new Map(
      wanted.map((next) => {
        const known = isKnown(next) ? before.get(next.channel_id) : undefined;
        return [next.channel_id, Object.assign(known ?? { progress: 'due' as const }, next)];
      }),
    );
    if (!wanted.every(isKnown)) this.onDue();
  }

  oweSafeValues(channelIds: string[], cause: MoveCause): void {
    for (const id of channelIds) this.owed.set(id, cause);
    this.onDue();
  }

  observe(readings: Readings): void {
    for (const [id, interlock] of this.interlocks) {
      const channel = this.line?.channels.find((candidate) => candidate.id === id);
      const reading = readings[id];
      if (!channel || reading === undefined || !Number.isFinite(reading) || interlock.progress === 'due') continue;
      if (readsAs(channel, reading, interlock.value)) interlock.progress = 'seen';
      else if (interlock.progress === 'seen') interlock.progress = 'due';
    }
  }

  /** Writes what is due. What fails stays due. Gives whether anything was written. */
  enforce(): Promise<boolean> {
    return this.inTurn(async () => {
      const { line } = this;
      let wrote = false;
      if (!line) return wrote;
      for (const [id, interlock] of this.interlocks) {
        if (interlock.progress !== 'due' || this.line !== line) continue;
        if (await this.move(line, id, interlock.value, 'interlock', interlock.alarm_id)) continue;
        interlock.progress = 'written';
        wrote = true;
      }
      for (const [id, cause] of this.owed) {
        const safeValue = line.channels.find((channel) => channel.id === id)?.safeValue;
        const interlock = this.interlocks.get(id);
        if (interlock?.progress === 'due') continue;
        if (interlock || safeValue === undefined) await this.settle(id);
        else if (!(await this.move(line, id, safeValue, cause))) wrote = true;
      }
      return wrote;
    });
  }

  /** `precondition` runs just before the write, and may throw to prevent it. */
  command(line: Line, { channel_id, value, hold_seconds }: AgentCommand, precondition: () => void): Promise<void> {
    return this.inTurn(async () => {
      const { name, safeValue } = checked(line, channel_id, value);
      const timed = hold_seconds !== null;
      if (timed && safeValue === undefined) throw new Error(`${name} has no safe value to return to.`);
      const wasTimed = this.journal.timedChannels(this.instanceId).includes(channel_id);
      const attempt = { began: false };
      try {
        if (timed) await this.journal.beginTimed(this.instanceId, channel_id);
        await line.session.write(channel_id, value, () => {
          precondition();
          const interlock = this.interlocks.get(channel_id);
          if (interlock) throw new Error(`${name} is held by the rule "${interlock.rule_name}".`);
          attempt.began = true;
        });
      } catch (error) {
        // A write that failed may still have reached the device, and nothing else would end it.
        if (timed && attempt.began) this.oweSafeValues([channel_id], 'hold_end');
        else if (timed && !wasTimed) await this.journal.endTimed(this.instanceId, channel_id);
        throw error;
      }
      if (!timed) return this.settle(channel_id);
      this.forget(channel_id);
      const end = (): void => this.oweSafeValues([channel_id], 'hold_end');
      this.timers.set(channel_id, setTimeout(end, hold_seconds * 1000));
    });
  }

  /** Tries every output even if one fails. */
  makeSafe(line: Line): Promise<void> {
    return this.inTurn(async () => {
      let failure: string | null = null;
      for (const { id, safeValue } of line.channels) {
        if (safeValue !== undefined) failure = (await this.move(line, id, safeValue, 'stop')) ?? failure;
      }
      if (failure) throw new Error(failure);
    });
  }

  /** Gives the reason if it fails. A failure that repeats is recorded once. */
  private async move(
    line: Line,
    channel_id: string,
    value: number,
    cause: MoveCause,
    alarm_id: string | null = null,
  ): Promise<string | null> {
    let error: string | null = null;
    try {
      checked(line, channel_id, value);
      await line.session.write(channel_id, value);
    } catch (thrown) {
      error = explain(thrown);
    }
    const move = { instance_id: this.instanceId, channel_id, value, cause, alarm_id, error };
    if (this.lastFailures.get(channel_id) !== JSON.stringify(move)) this.journal.record(move);
    if (error) this.lastFailures.set(channel_id, JSON.stringify(move));
    else await this.settle(channel_id);
    return error;
  }

  /** A write that worked replaces whatever was planned for its output. */
  private settle(channelId: string): Promise<void> {
    this.forget(channelId);
    return this.journal.endTimed(this.instanceId, channelId);
  }

  private forget(channelId: string): void {
    clearTimeout(this.timers.get(channelId));
    for (const plans of [this.timers, this.owed, this.lastFailures]) plans.delete(channelId);
  }

  private inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }
}

function checked({ channels }: Line, channelId: string, value: number): Channel {
  const channel = channels.find(({ id }) => id === channelId);
  if (!channel) throw new Error(`The driver has no channel "${channelId}".`);
  const problem = commandProblem(channel, value);
  if (problem) throw new Error(problem);
  return channel;
}
