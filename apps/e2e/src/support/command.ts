import { type ChildProcess, fork } from 'node:child_process';
import { BIN } from './paths';

export type Env = Record<string, string | undefined>;

export interface Launch {
  /** Another install's bin/labwatch.js. */
  bin?: string;
  execPath?: string;
  uid?: number;
  gid?: number;
}

/** What a child takes from the developer's environment. Their own Labwatch settings must not reach a test. */
const INHERITED = ['PATH', 'HOME', 'TMPDIR', 'TZ', 'LD_LIBRARY_PATH', 'POSTGRES_BIN_DIR', 'NODE_V8_COVERAGE'];

/** One run of the `labwatch` command. A server among them stops by itself if this process dies. */
export class Command {
  readonly child: ChildProcess;
  /** The exit code, or null after a signal. */
  readonly exited: Promise<number | null>;
  /** All of stdout and stderr so far. */
  output = '';

  constructor(args: string[], env: Env, cwd: string, { bin = BIN, ...options }: Launch = {}) {
    const inherited = Object.fromEntries(INHERITED.map((name) => [name, process.env[name]]));
    this.child = fork(bin, args, { ...options, cwd, env: { ...inherited, ...env }, execArgv: [], silent: true });
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream?.setEncoding('utf8').on('data', (text: string) => (this.output += text));
    }
    this.exited = new Promise((resolve, reject) => {
      this.child.once('error', reject).once('close', resolve);
      // After a signal, children that share the pipes may hold them open for a while yet.
      this.child.once('exit', (_code, signal) => signal && resolve(null));
    });
  }

  /** Waits for this text, and fails with the whole output if the command ends without printing it. */
  printed(text: string): Promise<void> {
    return new Promise((resolve, reject) => {
      const check = () => this.output.includes(text) && resolve();
      this.child.stdout?.on('data', check);
      check();
      this.exited.then((code) => reject(new Error(`labwatch ended with code ${code}:\n${this.output}`)), reject);
    });
  }

  signal(signal: NodeJS.Signals): Promise<number | null> {
    this.child.kill(signal);
    return this.exited;
  }
}
