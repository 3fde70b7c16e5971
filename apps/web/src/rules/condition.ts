import type { Operator, Threshold } from '@labwatch/contracts';
import { formatDuration } from '../shared/format';

export const OPERATORS: Record<Operator, string> = {
  gt: 'is above',
  gte: 'is at least',
  lt: 'is below',
  lte: 'is at most',
  eq: 'equals',
  between: 'is between',
  not_between: 'is not between',
  no_data: 'is silent for',
};

export type Limits = Pick<Threshold, 'operator' | 'threshold' | 'threshold_high'>;

export const isBand = (operator: Operator): boolean => operator === 'between' || operator === 'not_between';

/** A limit keeps the digits that were typed, less the noise of float arithmetic. */
export function formatLimit(value: number, unit = ''): string {
  const rounded = Number(value.toPrecision(12));
  const tiny = rounded !== 0 && Math.abs(rounded) < 1e-3;
  return `${tiny ? rounded.toExponential() : rounded} ${unit}`.trim();
}

export const formatSeconds = (seconds: number): string =>
  Number.isInteger(seconds) ? formatDuration(seconds) : formatLimit(seconds, 's');

/** "is above 30 °C" */
export function describeCondition({ operator, threshold, threshold_high }: Limits, unit = ''): string {
  const verb = OPERATORS[operator];
  if (operator === 'no_data') return `${verb} ${formatSeconds(threshold)}`;
  if (!isBand(operator)) return `${verb} ${formatLimit(threshold, unit)}`;
  return `${verb} ${formatLimit(threshold)} and ${formatLimit(threshold_high ?? threshold, unit)}`;
}

/** The values at which a rule starts to match. With a deadband, those past which its alarm clears. */
export function levelsOf({ operator, threshold, threshold_high }: Limits, deadband = 0): number[] {
  const high = threshold_high ?? threshold;
  const levels: Record<Operator, number[]> = {
    gt: [threshold - deadband],
    gte: [threshold - deadband],
    lt: [threshold + deadband],
    lte: [threshold + deadband],
    eq: [threshold - deadband, threshold + deadband],
    between: [threshold - deadband, high + deadband],
    not_between: [threshold + deadband, high - deadband],
    no_data: [],
  };
  return [...new Set(levels[operator])].filter(Number.isFinite);
}
