import { MICROS_PER_SECOND, type Micros } from '@labwatch/contracts';
import type { SampleBatch } from '@labwatch/timeseries';
import type { ArmedRule, Watch } from './rule-queries';
import { step, type Effect, type RuleInput } from './rule-state';

/** After a start, senders need a moment to reconnect before their silence means anything. */
const MAX_GRACE_SECONDS = 30;

export interface Outcome extends RuleInput {
  rule: ArmedRule;
  effect: Effect;
}

/** Runs the enabled rules over log entries, in memory. */
export class Watchlist {
  private readonly byKey: (Watch[] | undefined)[];
  private readonly lastTimes: Float64Array;
  private outcomes: Outcome[] = [];

  constructor(readonly watches: Watch[]) {
    const size = watches.reduce((highest, { rule }) => Math.max(highest, rule.event_key), -1) + 1;
    this.byKey = new Array<undefined>(size).fill(undefined);
    this.lastTimes = new Float64Array(size);
    for (const watch of watches) (this.byKey[watch.rule.event_key] ??= []).push(watch);
  }

  get pendingOutcomes(): number {
    return this.outcomes.length;
  }

  takeOutcomes(): Outcome[] {
    return this.outcomes.splice(0);
  }

  check(entryId: number, batch: SampleBatch, now: Micros): void {
    if (this.watches.length === 0) return;
    const { keys, times, values } = batch;
    const order = this.timeOrder(batch);
    for (let i = 0; i < keys.length; i++) {
      const at = order ? order[i] : i;
      const watches = keys[at] < this.byKey.length ? this.byKey[keys[at]] : undefined;
      if (!watches || Number.isNaN(values[at])) continue;
      for (const watch of watches) {
        if (entryId > watch.rule.armed_after_entry) this.feed(watch, { time: times[at], value: values[at], now });
      }
    }
  }

  passTime(now: Micros, listeningSince: Micros): void {
    const listened = (now - listeningSince) / MICROS_PER_SECOND;
    for (const watch of this.watches) {
      const { operator, threshold } = watch.rule;
      if (operator !== 'no_data' || listened < Math.min(threshold, MAX_GRACE_SECONDS)) continue;
      this.feed(watch, { time: now, value: null, now });
    }
  }

  private feed(watch: Watch, input: RuleInput): void {
    const { state, effects } = step(watch.rule, watch.state, input);
    watch.state = state;
    for (let i = 0; i < effects.length; i++) this.outcomes.push({ ...input, rule: watch.rule, effect: effects[i] });
  }

  /** A rule skips a sample older than its last, so an unordered entry is sorted first. Null when there is no need. */
  private timeOrder({ keys, times }: SampleBatch): Uint32Array | null {
    const { lastTimes } = this;
    lastTimes.fill(-Infinity);
    for (let i = 0; i < keys.length; i++) {
      if (keys[i] >= lastTimes.length) continue;
      if (times[i] < lastTimes[keys[i]])
        return keys.map((_, index) => index).sort((a, b) => times[a] - times[b] || a - b);
      lastTimes[keys[i]] = times[i];
    }
    return null;
  }
}
