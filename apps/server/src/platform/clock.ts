import { Injectable } from '@nestjs/common';
import { risingFrom, type Micros } from '@labwatch/contracts';

const MAX_DRIFT_MS = 2;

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
