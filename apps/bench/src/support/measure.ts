import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';

const POLL_MS = 100;
const PATIENCE_MS = 120_000;
const RSS_INTERVAL_MS = 20;

/** By nearest rank, so the result is one of the values. */
export function percentile(values: readonly number[], percent: number): number {
  if (values.length === 0) throw new Error('Nothing was measured.');
  return Float64Array.from(values).sort()[Math.ceil((values.length * percent) / 100) - 1];
}

export async function elapsedMs(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median time of each task. They take turns, so that a slow moment of the machine costs all the same. */
export async function medianMs(rounds: number, ...tasks: (() => Promise<unknown>)[]): Promise<number[]> {
  const times = tasks.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, task] of tasks.entries()) times[index].push(await elapsedMs(task));
  }
  return times.map((each) => percentile(each, 50));
}

/** Resident memory in megabytes of a million bytes. Linux only. */
export function rssMb(pid: number): number {
  const kibibytes = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
  return (Number(kibibytes) * 1024) / 1e6;
}

export async function withPeakRss<T>(pid: number, work: () => Promise<T>): Promise<{ result: T; peakMb: number }> {
  let peakMb = 0;
  let working = true;
  const watch = async (): Promise<void> => {
    for (; working; await sleep(RSS_INTERVAL_MS)) peakMb = Math.max(peakMb, rssMb(pid));
  };
  const [result] = await Promise.all([work().finally(() => (working = false)), watch()]);
  return { result, peakMb };
}

export async function waitFor(what: string, isDone: () => boolean | Promise<boolean>): Promise<void> {
  for (const deadline = performance.now() + PATIENCE_MS; !(await isDone()); await sleep(POLL_MS)) {
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
  }
}

/** What `read` gives once that has stayed the same for `ms`. */
export async function steady<T>(ms: number, read: () => Promise<T>): Promise<T> {
  let value = await read();
  let since = performance.now();
  await waitFor('a figure to settle', async () => {
    const next = await read();
    if (!isDeepStrictEqual(next, value)) [value, since] = [next, performance.now()];
    return performance.now() - since >= ms;
  });
  return value;
}

export function verify(what: string, actual: unknown, expected: unknown): void {
  if (isDeepStrictEqual(actual, expected)) return;
  throw new Error(`${what}: expected ${JSON.stringify(expected)}, got ${JSON.stringify(actual)}.`);
}
