import type { Statistics } from '@labwatch/contracts';
import type { Summary } from '@labwatch/timeseries';

export const presentStatistics = ({ count, min, max, sum }: Summary): Statistics => ({
  count,
  min,
  max,
  // Rounding in the sum must not put the mean of equal values beside them.
  mean: Math.min(max, Math.max(min, sum / count)),
  sum,
});
