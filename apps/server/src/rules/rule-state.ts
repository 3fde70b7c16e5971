import { MAX_AHEAD, MICROS_PER_SECOND, type Condition, type Micros } from '@labwatch/contracts';

export interface RuleState {
  /** Whether the rule's alarm stands. */
  violated: boolean;
  /** Sample time of the newest sample checked. */
  checkedTime: Micros | null;
  /** Sample time since which every sample has spoken for the opposite of `violated`. */
  turningSince: Micros | null;
  /** Wall time of the newest sample checked, or of the rule's arming. */
  heardAt: Micros;
  /** Wall time of the last action. */
  firedAt: Micros | null;
}

/** A sample, or with a null value only the passing of time. `time` is the sample's own, and `now` the wall clock. */
export interface RuleInput {
  time: Micros;
  value: number | null;
  now: Micros;
}

export type Effect = 'raise' | 'clear' | 'fire';

export interface Transition {
  state: RuleState;
  effects: readonly Effect[];
}

const EQUAL_WITHIN = 1e-9;
const NOTHING: readonly Effect[] = [];

const micros = (seconds: number): Micros => Math.round(seconds * MICROS_PER_SECOND);

export const armedState = (now: Micros, firedAt: Micros | null = null): RuleState => ({
  violated: false,
  checkedTime: null,
  turningSince: null,
  heardAt: now,
  firedAt,
});

/** The wall time at which silence violates the rule, or Infinity if it cannot. */
export const silenceDeadline = (rule: Condition, state: RuleState): Micros =>
  rule.operator === 'no_data' ? state.heardAt + micros(rule.threshold) : Infinity;

/** `margin` widens the condition, which is how a deadband keeps a standing alarm up. */
function matches({ operator, threshold, threshold_high }: Condition, value: number, margin: number): boolean {
  switch (operator) {
    case 'gt':
      return value > threshold - margin;
    case 'gte':
      return value >= threshold - margin;
    case 'lt':
      return value < threshold + margin;
    case 'lte':
      return value <= threshold + margin;
    case 'eq':
      return Math.abs(value - threshold) <= EQUAL_WITHIN + margin;
    case 'between':
      return value >= threshold - margin && value <= (threshold_high ?? threshold) + margin;
    case 'not_between':
      return value < threshold + margin || value > (threshold_high ?? threshold) - margin;
    case 'no_data':
      return false;
  }
}

const hasCooledDown = (rule: Condition, { firedAt }: RuleState, now: Micros): boolean =>
  // A last action in the future means that the clock was set back, which must not silence the rule.
  firedAt === null || now < firedAt || now - firedAt >= micros(rule.cooldown_seconds);

/** No I/O and no clock: the live engine and the preview both run this. */
export function step(rule: Condition, before: RuleState, { time, value, now }: RuleInput): Transition {
  // Times from a clock that was far ahead would blind the rule until they came round.
  const state = before.heardAt > now + MAX_AHEAD ? { ...armedState(now), violated: before.violated } : before;
  if (value === null) return passTime(rule, state, now);
  if (state.checkedTime !== null && time <= state.checkedTime) return { state, effects: NOTHING };

  const turning = matches(rule, value, state.violated ? rule.deadband : 0) !== state.violated;
  const since = turning ? (state.turningSince ?? time) : null;
  const turns = since !== null && time - since >= micros(state.violated ? rule.clear_seconds : rule.for_seconds);
  const violated = turns !== state.violated;
  const fires = violated && matches(rule, value, 0) && hasCooledDown(rule, state, now);
  return {
    state: {
      violated,
      checkedTime: time,
      turningSince: turns ? null : since,
      heardAt: now,
      firedAt: fires ? now : state.firedAt,
    },
    effects: effectsOf(turns, violated, fires),
  };
}

/** Silence never clears an alarm. It raises one, and fires once, only for `no_data`. */
function passTime(rule: Condition, state: RuleState, now: Micros): Transition {
  if (now < silenceDeadline(rule, state)) return { state, effects: NOTHING };
  if (state.violated)
    return { state: state.turningSince === null ? state : { ...state, turningSince: null }, effects: NOTHING };
  const fires = hasCooledDown(rule, state, now);
  return {
    state: { ...state, violated: true, firedAt: fires ? now : state.firedAt },
    effects: effectsOf(true, true, fires),
  };
}

function effectsOf(turns: boolean, violated: boolean, fires: boolean): readonly Effect[] {
  if (!turns) return fires ? ['fire'] : NOTHING;
  if (!violated) return ['clear'];
  return fires ? ['raise', 'fire'] : ['raise'];
}
