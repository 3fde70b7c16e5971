import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { createServer, type AddressInfo } from 'node:net';
import { delimiter, join } from 'node:path';
import type { Bench } from './bench';
import { waitFor } from './measure';

const KEPT_OUTPUT = 10_000;

/** A child process that is stopped when its bench closes. */
export class Program {
  private output = '';
  private running = true;
  private readonly ended: Promise<unknown>;

  constructor(
    bench: Bench,
    private readonly child: ChildProcess,
    private readonly stopSignal: NodeJS.Signals = 'SIGTERM',
  ) {
    for (const stream of [child.stdout, child.stderr]) {
      stream?.on('data', (text) => (this.output = (this.output + String(text)).slice(-KEPT_OUTPUT)));
    }
    this.ended = once(child, 'exit').finally(() => (this.running = false));
    bench.defer(() => this.stop());
  }

  get pid(): number {
    return this.child.pid as number;
  }

  /** Fails with the program's output if it ends first. */
  until(isReady: (output: string) => boolean | Promise<boolean>): Promise<void> {
    const command = this.child.spawnargs.join(' ');
    return waitFor(command, () => {
      if (!this.running) throw new Error(`${command} ended:\n${this.output}`);
      return isReady(this.output);
    });
  }

  async stop(): Promise<void> {
    this.child.kill(this.stopSignal);
    await this.ended;
  }
}

export const pathOf = (program: string): string | undefined =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, program))
    .find(existsSync);

/** Says how to get a program that is missing. */
export function isInstalled(program: string, debianPackage: string): boolean {
  const found = pathOf(program) !== undefined;
  if (!found) console.error(`Skipping ${program}, which is not on PATH. On Debian: apt install ${debianPackage}`);
  return found;
}

export async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** The size of the matching files below a folder. One that a compaction removes meanwhile counts as empty. */
export async function bytesIn(folder: string, pattern: RegExp): Promise<number> {
  let bytes = 0;
  for (const name of await readdir(folder, { recursive: true })) {
    if (pattern.test(name)) bytes += (await stat(join(folder, name)).catch(() => undefined))?.size ?? 0;
  }
  return bytes;
}
