import { AsyncLocalStorage } from 'node:async_hooks';
import {
  type Alternative,
  type Connection,
  type Driver,
  openConnection,
  type Readings,
  TimeoutError,
  withTimeout,
} from '@labwatch/plugin-sdk';
import { explain } from './messages';

const runningSession = new AsyncLocalStorage<Session | undefined>();

/** Breaks the session whose timer, socket or promise threw an error that nothing caught. False if it was none's. */
export function blameDriver(error: unknown): boolean {
  const session = runningSession.getStore();
  session?.fail(error);
  return session !== undefined;
}

export interface SessionOptions {
  driver: Driver;
  config: Record<string, unknown>;
  demoMode: boolean;
  timeoutMs: number;
  onReadings: (readings: Readings) => void;
}

/** One connection to a device. Calls into the driver run one at a time, and none may take longer than the timeout. */
export class Session {
  /** The last value of each channel on this connection. */
  readonly latest = new Map<string, number>();
  private readonly ended = new AbortController();
  private connection?: Connection;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: SessionOptions) {}

  /** Aborted, with the cause as its reason, when the connection is broken or closed. */
  get signal(): AbortSignal {
    return this.ended.signal;
  }

  /** A fault that the driver reports while it goes on reading. */
  get problem(): string | undefined {
    const problem = this.connection?.problem?.();
    return problem ? explain(problem) : undefined;
  }

  /** Runs driver code so that its stray errors end this session and not the agent. */
  own<Value>(work: () => Value): Value {
    return runningSession.run(this, work);
  }

  /** Empty if the driver offers none or fails to give them. */
  async alternatives(): Promise<Record<string, Alternative[]>> {
    let found: Record<string, Alternative[]> | undefined;
    const ask = async (): Promise<void> => void (found = await this.connection?.alternatives?.());
    await this.call('give its alternative readings', ask).catch(() => undefined);
    return found ?? {};
  }

  fail(error: unknown): void {
    this.ended.abort(new Error(explain(error)));
  }

  connect(): Promise<void> {
    const { driver, config, demoMode } = this.options;
    return this.call('connect', async () => {
      this.connection = await openConnection(driver, demoMode, {
        config,
        signal: this.signal,
        emit: (readings) => this.deliver(readings),
        fail: (error) => this.fail(error),
      });
      // A connection that comes after the agent gave up on it would hold the device's port for good.
      if (this.signal.aborted) await this.close();
    });
  }

  poll(): Promise<Readings | undefined> {
    return this.call('give a reading', async () => {
      const readings = await this.connection?.read?.();
      this.deliver(readings);
      return readings;
    });
  }

  /** `precondition` runs when the write's turn has come, and may throw to prevent it. */
  write(channelId: string, value: number, precondition?: () => void): Promise<void> {
    return this.call('confirm a write', async () => {
      precondition?.();
      if (!this.connection?.write) throw new Error('The driver cannot set outputs.');
      await this.connection.write(channelId, value);
    });
  }

  async close(): Promise<void> {
    const { connection } = this;
    this.connection = undefined;
    try {
      this.fail('The connection is closed.');
      await this.guard('close', async () => connection?.close?.());
    } catch {
      // The connection is abandoned either way, and the error that ended it is the one to show.
    }
  }

  private deliver(readings: Readings | undefined): void {
    for (const [id, value = NaN] of Object.entries(readings ?? {})) {
      if (Number.isFinite(value)) this.latest.set(id, value);
    }
    // Leaves the session's context, so that a fault in the agent is not blamed on the driver.
    if (readings && !this.signal.aborted) runningSession.run(undefined, this.options.onReadings, readings);
  }

  private call<Value>(action: string, work: () => Promise<Value>): Promise<Value> {
    const result = this.queue.then(() => {
      this.signal.throwIfAborted();
      return this.guard(action, work);
    });
    // The hung call may still be on the line, so nothing else may use this connection.
    this.queue = result.catch((error) => error instanceof TimeoutError && this.fail(error));
    return result;
  }

  private guard<Value>(action: string, work: () => Promise<Value>): Promise<Value> {
    const { timeoutMs } = this.options;
    const message = `The device did not ${action} within ${timeoutMs / 1000} s.`;
    return withTimeout(this.own(work), timeoutMs, message);
  }
}
