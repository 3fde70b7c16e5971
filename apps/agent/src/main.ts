import { inspect } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { bundledDrivers } from '@labwatch/drivers';
import { Agent, type AgentOptions } from './agent';
import { blameDriver } from './session';

const log = (message: string): void => void process.stderr.write(`${message}\n`);

/** Resolves with the exit code once the process should end. */
function endRequested(): Promise<number> {
  return new Promise((resolve) => {
    // 'disconnect' comes when a parent server closes its IPC channel, which the system does for one that is killed.
    for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect']) process.on(event, () => resolve(0));
    if (process.send && !process.connected) resolve(0);

    const onStray = (error: unknown): void => {
      if (blameDriver(error)) return;
      log(`The agent is stopping after an unexpected error. ${inspect(error)}`);
      resolve(1);
    };
    process.on('uncaughtException', onStray).on('unhandledRejection', onStray);
  });
}

/** Runs an agent as the whole job of this process, and ends the process once the outputs are safe. */
export async function runAgent(options: AgentOptions): Promise<never> {
  // V8 would let the garbage of a long drain grow to several times the heap in use, and a small computer has no room.
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=30');
  // The reader of the log may be the parent that has just died, and that must not cut the shutdown short.
  process.stderr.on('error', () => undefined);
  const end = endRequested();
  const agent = await Agent.start(options, bundledDrivers, log);
  const exitCode = await end;
  await agent.stop();
  // A driver may have leaked a socket or a timer that would keep the process alive.
  process.exit(exitCode);
}
