import { describe, expect, it } from 'vitest';
import { armedState, step } from './rule-state';

const BASE = {
  operator: 'gt',
  threshold: 50,
  threshold_high: null,
  deadband: 0,
  for_seconds: 0,
  clear_seconds: 0,
  cooldown_seconds: 1e6,
};

/** Inputs are values a second apart, or [sample second, value, wall second]. Gives "index:effect" for each effect. */
function run(fields, inputs) {
  let state = armedState(0);
  return inputs.flatMap((input, index) => {
    const [time, value, now = time] = Array.isArray(input) ? input : [index, input];
    const next = step({ ...BASE, ...fields }, Object.freeze(state), { time: time * 1e6, value, now: now * 1e6 });
    state = next.state;
    return next.effects.map((effect) => `${index}:${effect}`);
  });
}

describe.each([
  ['gt', null, 50, 50.1, 49.1, 49],
  ['gte', null, 49.9, 50, 49, 48.9],
  ['lt', null, 50, 49.9, 50.9, 51],
  ['lte', null, 50.1, 50, 51, 51.1],
  ['eq', null, 50.001, 50 + 1e-10, 51, 51.1],
  ['between', 60, 60.1, 60, 61, 48.9],
  ['not_between', 60, 60, 60.1, 50.9, 59],
])('%s', (operator, threshold_high, quiet, loud, insideDeadband, normal) => {
  it('raises at its edge, and clears only past the deadband', () => {
    const inputs = [quiet, loud, quiet, insideDeadband, normal];
    expect(run({ operator, threshold_high, deadband: 1 }, inputs)).toEqual(['1:raise', '1:fire', '4:clear']);
  });
});

it.each([
  ['a spike in a batch fires', {}, [99, 1], ['0:raise', '0:fire', '1:clear']],
  [
    'noise at the threshold is one alarm with a deadband',
    { deadband: 1 },
    [49.9, 50.1, 49.9, 50.1],
    ['1:raise', '1:fire'],
  ],
  [
    'the cooldown holds back the action and not the alarm',
    {},
    [99, 1, 99],
    ['0:raise', '0:fire', '1:clear', '2:raise'],
  ],
  [
    'without a cooldown each matching sample fires',
    { cooldown_seconds: 0, deadband: 5 },
    [99, 49, 99],
    ['0:raise', '0:fire', '2:fire'],
  ],
  [
    'the cooldown runs by the wall clock',
    { cooldown_seconds: 60 },
    [
      [0, 99, 0],
      [500, 99, 59],
      [501, 99, 60],
    ],
    ['0:raise', '0:fire', '2:fire'],
  ],
  [
    'a clock that is set back does not silence the rule',
    {},
    [
      [0, 99, 900],
      [1, 99, 800],
    ],
    ['0:raise', '0:fire', '1:fire'],
  ],
  [
    'the on-delay starts again after a normal sample',
    { for_seconds: 2 },
    [99, 99, 1, 99, 99, 99],
    ['5:raise', '5:fire'],
  ],
  [
    'the on-delay runs by sample time',
    { for_seconds: 60 },
    [
      [0, 99, 0],
      [1, 99, 900],
      [60, 99, 900],
    ],
    ['2:raise', '2:fire'],
  ],
  [
    'the off-delay starts again after a bad sample',
    { clear_seconds: 2 },
    [99, 1, 1, 99, 1, 1, 1],
    ['0:raise', '0:fire', '6:clear'],
  ],
  [
    'a late or repeated sample is not checked',
    {},
    [
      [5, 1],
      [4, 99],
      [5, 99],
    ],
    [],
  ],
  [
    'a clock that was far ahead does not blind the rule',
    {},
    [
      [9000, 1],
      [5, 99],
    ],
    ['1:raise', '1:fire'],
  ],
  ['silence leaves an alarm standing', {}, [99, [9999, null]], ['0:raise', '0:fire']],
])('%s', (_, fields, inputs, effects) => {
  expect(run(fields, inputs)).toEqual(effects);
});

it.each([
  [
    'counts from the arming, and fires once',
    {},
    [
      [9, null],
      [10, null],
      [99, null],
    ],
    ['1:raise', '1:fire'],
  ],
  [
    'counts from the last sample, and clears with the next',
    {},
    [
      [8, 1],
      [17, null],
      [18, null],
      [19, 1],
    ],
    ['2:raise', '2:fire', '3:clear'],
  ],
  [
    'is not calmed by a sample that is sent again',
    {},
    [
      [1, 1],
      [1, 1, 9],
      [11, null],
    ],
    ['2:raise', '2:fire'],
  ],
  [
    'needs samples throughout the off-delay',
    { clear_seconds: 5 },
    [
      [10, null],
      [11, 1],
      [21, null],
      [22, 1],
      [27, 1],
    ],
    ['0:raise', '0:fire', '4:clear'],
  ],
])('no_data %s', (_, fields, inputs, effects) => {
  expect(run({ operator: 'no_data', threshold: 10, cooldown_seconds: 0, ...fields }, inputs)).toEqual(effects);
});
