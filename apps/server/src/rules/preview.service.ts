import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import {
  formatTime,
  MAX_PREVIEW_ITEMS,
  MICROS_PER_SECOND,
  type Condition,
  type Micros,
  type Preview,
  type PreviewRequest,
} from '@labwatch/contracts';
import { EventCatalog } from '../events/event-catalog';
import { Clock } from '../platform/clock';
import { ALL_TIME, SampleStore } from '../store/sample-store';
import { armedState, silenceDeadline, step, type RuleState } from './rule-state';
import { requireSound } from './rules.service';

const DAY: Micros = 86_400 * MICROS_PER_SECOND;
const MAX_SAMPLES = 10_000_000;

/** Runs the evaluator over history, with each sample's own time standing in for the wall clock. */
class Replay {
  readonly result: Omit<Preview, 'checked_until'> = {
    samples: 0,
    firing_count: 0,
    alarm_count: 0,
    firings: [],
    alarms: [],
  };
  private state: RuleState;

  constructor(
    private readonly rule: Condition,
    start: Micros,
  ) {
    this.state = armedState(start);
  }

  sample(time: Micros, value: number): void {
    this.waitUntil(time);
    this.feed(time, value);
    this.result.samples++;
  }

  waitUntil(time: Micros): void {
    const deadline = silenceDeadline(this.rule, this.state);
    if (deadline < time) this.feed(deadline, null);
  }

  private feed(time: Micros, value: number | null): void {
    const { state, effects } = step(this.rule, this.state, { time, value, now: time });
    const { result } = this;
    this.state = state;
    for (const effect of effects) {
      if (effect === 'fire' && ++result.firing_count <= MAX_PREVIEW_ITEMS)
        result.firings.push({ time: formatTime(time), value });
      if (effect === 'raise' && ++result.alarm_count <= MAX_PREVIEW_ITEMS) {
        result.alarms.push({ raised_at: formatTime(time), cleared_at: null, value });
      }
      if (effect === 'clear' && result.alarm_count <= MAX_PREVIEW_ITEMS) {
        result.alarms[result.alarm_count - 1].cleared_at = formatTime(time);
      }
    }
  }
}

@Injectable()
export class PreviewService {
  constructor(
    private readonly catalog: EventCatalog,
    private readonly store: SampleStore,
    private readonly clock: Clock,
  ) {}

  async run(request: PreviewRequest): Promise<Preview> {
    requireSound(request);
    const { key } = (await this.catalog.get()).require(request.event_public_id);
    const now = this.clock.now();
    const { end = now, start = Math.max(ALL_TIME.start, end - DAY) } = request;
    const replay = new Replay(request, start);
    for await (const { times, values } of await this.store.stream([key], { start, end })) {
      for (let i = 0; i < times.length; i++) replay.sample(times[i], values[i]);
      if (replay.result.samples >= MAX_SAMPLES)
        return { ...replay.result, checked_until: formatTime(times[times.length - 1]) };
      await nextTurn();
    }
    replay.waitUntil(Math.min(end, now));
    return { ...replay.result, checked_until: formatTime(end) };
  }
}
