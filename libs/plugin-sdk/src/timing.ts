import { setTimeout as delay } from 'node:timers/promises';

export class TimeoutError extends Error {}

/** Stops waiting after `ms`. The work itself cannot be stopped and may still finish. */
export async function withTimeout<Value>(work: Value | Promise<Value>, ms: number, message: string): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<never>((_resolve, reject) => {
    timer = setTimeout(() => reject(new TimeoutError(message)), ms);
  });
  try {
    return await Promise.race([work, timeout]);
  } finally {
    clearTimeout(timer);
  }
}

/** Waits for `ms`, or less if the signal is aborted. */
export const pause = (ms: number, signal: AbortSignal): Promise<void> =>
  delay(ms, undefined, { signal }).catch(() => undefined);

/** Delays that double up to a limit, and start over once an attempt has lasted as long as that limit. */
export class Backoff {
  private failures = 0;
  private attemptStart = performance.now();

  constructor(
    private readonly firstMs: number,
    private readonly limitMs: number,
  ) {}

  nextDelay(): number {
    const now = performance.now();
    if (now - this.attemptStart >= this.limitMs) this.failures = 0;
    // Jitter keeps many agents from returning to a restarted server in step.
    const ms = Math.min(this.limitMs, this.firstMs * 2 ** this.failures++) * (0.75 + Math.random() / 4);
    this.attemptStart = now + ms;
    return ms;
  }

  wait(signal: AbortSignal): Promise<void> {
    return pause(this.nextDelay(), signal);
  }
}
