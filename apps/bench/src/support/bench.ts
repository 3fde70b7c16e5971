import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Figure } from './report';

export interface Options {
  quick: boolean;
  profile: boolean;
}

export type Scenario = (bench: Bench) => Promise<Figure[]>;

type Work<T> = (bench: Bench) => Promise<T>;

/** A part of the run. What is started in it is stopped when it closes. */
export class Bench {
  private readonly cleanups: (() => unknown)[] = [];
  private readonly results = new Map<Work<unknown>, Promise<unknown>>();
  private closing?: Promise<void>;

  constructor(
    readonly options: Options,
    private readonly parent?: Bench,
  ) {}

  /** A duration or an amount: the first in a full run, the second with --quick. */
  size<T>(full: T, quick: T): T {
    return this.options.quick ? quick : full;
  }

  defer(cleanup: () => unknown): void {
    this.cleanups.push(cleanup);
  }

  async folder(): Promise<string> {
    const path = await mkdtemp(join(tmpdir(), 'labwatch-bench-'));
    this.defer(() => rm(path, { recursive: true, force: true }));
    return path;
  }

  part(): Bench {
    const part = new Bench(this.options, this);
    this.defer(() => part.close());
    return part;
  }

  /** Stops what `work` started as soon as it is done, so that it takes no time from the next measurement. */
  async briefly<T>(work: Work<T>): Promise<T> {
    const part = this.part();
    return work(part).finally(() => part.close());
  }

  /** Does `work` once for all scenarios that ask. What it starts lasts until the run ends. */
  shared<T>(work: Work<T>): Promise<T> {
    if (this.parent) return this.parent.shared(work);
    if (!this.results.has(work)) this.results.set(work, work(this));
    return this.results.get(work) as Promise<T>;
  }

  close(): Promise<void> {
    return (this.closing ??= this.cleanUp());
  }

  private async cleanUp(): Promise<void> {
    while (this.cleanups.length > 0) await this.cleanups.pop()?.();
  }
}
