import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { parse } from 'node:path';
import type { Account } from './account';

export interface Run {
  child: ChildProcess;
  /** The end of what the program wrote to stderr. */
  log(): string;
  /** Settles when the program has ended, with whether it succeeded. */
  ended: Promise<boolean>;
}

const LOG_TAIL = 8192;

/**
 * The folder with the cluster and its password, as PostgreSQL's programs see it.
 *
 * Root's data folder usually lies below one that PostgreSQL's account cannot enter, such as /root. On Linux the
 * programs therefore inherit this one folder as an open descriptor, and no permission above it has to be widened.
 */
export class ClusterFolder {
  private readonly byDescriptor: boolean;

  constructor(
    readonly path: string,
    readonly account: Account,
  ) {
    this.byDescriptor = account.uid !== undefined && process.platform === 'linux';
  }

  /** The path by which a program started with `run` reaches an entry of this folder. */
  argument(name: string): string {
    return `${this.byDescriptor ? '/proc/self/fd/3' : this.path}/${name}`;
  }

  run(program: string, args: string[]): Run {
    const inherited = this.byDescriptor ? [openSync(this.path, 'r')] : [];
    const child = spawn(program, args, {
      ...this.account,
      cwd: parse(this.path).root,
      // Neither Labwatch's secrets nor the user's PG* variables are PostgreSQL's business.
      env: { PATH: process.env.PATH, LD_LIBRARY_PATH: process.env.LD_LIBRARY_PATH, LC_ALL: 'C' },
      // Out of reach of Ctrl-C, so that the server can finish its writes first.
      detached: process.platform !== 'win32',
      stdio: ['pipe', 'ignore', 'pipe', ...inherited],
    });
    inherited.forEach((descriptor) => closeSync(descriptor));

    let log = '';
    child.stderr?.setEncoding('utf8').on('data', (text: string) => (log = (log + text).slice(-LOG_TAIL)));
    child.on('error', (error) => (log += `error: ${error.message}\n`));
    const ended = new Promise<boolean>((resolve) => child.once('close', (code) => resolve(code === 0)));
    return { child, log: () => log, ended };
  }
}

/** The line of a failed program's log that says why. */
export function complaint(log: string): string {
  const errors = [...log.matchAll(/(?:FATAL|PANIC|error): +(.+)/g)];
  return errors.at(-1)?.[1] ?? log.trim().split('\n').at(-1) ?? '';
}
