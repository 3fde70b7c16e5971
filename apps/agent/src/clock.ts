import type { Micros } from '@labwatch/contracts';

const MAX_DRIFT_MS = 2;

let origin = performance.timeOrigin;

/** The wall clock at the resolution of the monotonic one, which alone would miss a suspend or a clock change. */
export function now(): Micros {
  const elapsed = performance.now();
  const wall = Date.now();
  if (Math.abs(origin + elapsed - wall) > MAX_DRIFT_MS) origin = wall - elapsed;
  return Math.floor((origin + elapsed) * 1000);
}
