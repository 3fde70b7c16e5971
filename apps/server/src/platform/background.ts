import { setTimeout as delay } from 'node:timers/promises';
import { Injectable, Logger, type OnModuleDestroy } from '@nestjs/common';
import { isDatabaseAway, messageOf } from './database/database-errors';

const RETRY_MS = 1000;

/** Sleeps, but not past the signal. */
export const pause = (ms: number, signal: AbortSignal): Promise<void> =>
  delay(ms, undefined, { signal }).catch(() => undefined);

/** Runs the server's long-lived loops: each is started again after a failure, and awaited at shutdown. */
@Injectable()
export class Background implements OnModuleDestroy {
  private readonly logger = new Logger('Background');
  private readonly stopping = new AbortController();
  private readonly loops: Promise<void>[] = [];

  /** Calls `step` again and again until shutdown. The step does its own waiting. */
  repeat(name: string, step: (signal: AbortSignal) => Promise<void>): void {
    this.loops.push(this.loop(name, step));
  }

  every(intervalMs: number, name: string, step: () => Promise<void>): void {
    this.repeat(name, async (signal) => {
      await step();
      await pause(intervalMs, signal);
    });
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.loops);
  }

  private async loop(name: string, step: (signal: AbortSignal) => Promise<void>): Promise<void> {
    // A signal of its own, so that no single one collects every loop's listeners.
    const signal = AbortSignal.any([this.stopping.signal]);
    let lastFailure: string | null = null;
    while (!signal.aborted) {
      try {
        await step(signal);
        lastFailure = null;
      } catch (error) {
        const failure = messageOf(error);
        if (failure !== lastFailure && !signal.aborted) this.report(name, error);
        lastFailure = failure;
        await pause(RETRY_MS, signal);
      }
    }
  }

  private report(name: string, error: unknown): void {
    if (isDatabaseAway(error)) this.logger.warn(`${name} waits for the database: ${messageOf(error)}`);
    else this.logger.error(`${name} failed and is tried again: ${messageOf(error)}`, (error as Error).stack);
  }
}
