import { Injectable } from '@nestjs/common';
import { MAX_AHEAD, type Micros } from '@labwatch/contracts';

const MAX_DRIFT_MS = 2;

/** Just after `last` if `time` is not later. A `last` far ahead came from a wrong clock, and must not hold time still. */
export const risingFrom = (last: Micros, time: Micros): Micros =>
  last < time || last > time + MAX_AHEAD ? time : last + 1;

/** The server's time in microseconds. Readings rise strictly, even when the system clock is set back a little. */
@Injectable()
export class Clock {
  private origin = performance.timeOrigin;
  private last: Micros = 0;

  now(): Micros {
    // Only the monotonic timer has microseconds, and it drifts from the wall clock.
    const elapsed = performance.now();
    const wall = Date.now();
    if (Math.abs(this.origin + elapsed - wall) > MAX_DRIFT_MS) this.origin = wall - elapsed;
    this.last = risingFrom(this.last, Math.floor((this.origin + elapsed) * 1000));
    return this.last;
  }

  /** Keeps later readings after a time that the caller derived from an earlier one. */
  advanceTo(time: Micros): void {
    this.last = Math.max(this.last, time);
  }
}
