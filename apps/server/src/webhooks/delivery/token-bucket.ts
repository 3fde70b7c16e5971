const PER_SECOND = 2;
const BURST = 100;
/** Readings leave this many tokens, so that a stream of them never makes an alarm wait. */
const RESERVE = 20;

/** Limits the requests to one webhook. Times are monotonic milliseconds. */
export class TokenBucket {
  private tokens = BURST;
  private filledAt = -Infinity;

  has(routine: boolean, now: number): boolean {
    this.tokens = Math.min(BURST, this.tokens + ((now - this.filledAt) / 1000) * PER_SECOND);
    this.filledAt = now;
    return this.tokens >= 1 + (routine ? RESERVE : 0);
  }

  take(routine: boolean, now: number): boolean {
    const granted = this.has(routine, now);
    if (granted) this.tokens--;
    return granted;
  }
}
