import { spawn } from 'node:child_process';
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Injectable, Logger, type OnModuleDestroy } from '@nestjs/common';
import { AGENT_CONFIGURATION_FILE } from '@labwatch/contracts';
import { Backoff } from '@labwatch/plugin-sdk';
import { Config } from '../platform/config/config';
import { messageOf } from '../platform/database/database-errors';
import { HealthChecks, type Finding } from '../platform/health-checks';
import { AgentHub } from './agent-hub';

/** Time to wait out a hung call, connect again and write the safe values. */
const STOP_GRACE_MS = 25_000;
/** Counted in checks and not by the clock, so that waking from a suspend does not kill a sound agent. */
const WATCHDOG = { everyMs: 10_000, missesAllowed: 6 };
/** Drivers have no business with these. */
const SERVER_SECRETS = /^(DATABASE_URL|REDIS_URL|SECRET_KEY|INITIAL_ADMIN_.*|OIDC_.*|PG[A-Z]*)$/;

/** Runs the ordinary agent as a child process, and keeps it running. */
@Injectable()
export class LocalAgent implements OnModuleDestroy {
  private readonly logger = new Logger('Agent');
  private readonly token = randomBytes(32).toString('hex');
  private readonly stopping = new AbortController();
  private supervising?: Promise<void>;
  private lastEnd?: string;

  constructor(
    private readonly hub: AgentHub,
    private readonly health: HealthChecks,
    private readonly config: Config,
  ) {}

  start(url: string): void {
    if (!this.config.settings.LOCAL_AGENT) return;
    this.health.register('agent', () => this.finding());
    this.supervising = this.supervise(url);
  }

  hasToken(token = ''): boolean {
    const [given, own] = [Buffer.from(token), Buffer.from(this.token)];
    return given.length === own.length && timingSafeEqual(given, own);
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    await this.supervising;
  }

  private get dataDir(): string {
    return join(this.config.settings.DATA_DIR, 'agent');
  }

  private finding(): Finding {
    if (this.hub.isConnected(null)) return { status: 'ok', message: 'The agent is connected.' };
    return { status: 'warning', message: this.lastEnd ?? 'The agent is not connected yet.' };
  }

  private async supervise(url: string): Promise<void> {
    const { signal } = this.stopping;
    const backoff = new Backoff(500, 15_000);
    // Another server may host the instances by now, so only a restart of the agent alone resumes them unasked.
    await rm(join(this.dataDir, AGENT_CONFIGURATION_FILE), { force: true }).catch((error) =>
      this.logger.warn(messageOf(error)),
    );
    while (!signal.aborted) {
      const cause = await this.run(url, signal);
      await backoff.wait(signal);
      // After the wait, because Ctrl-C reaches the agent and the server together, and that is no fault.
      if (signal.aborted) return;
      this.lastEnd = `The agent ended (${cause}) and is being started again.`;
      this.logger.warn(this.lastEnd);
    }
  }

  /** Resolves, with the cause, when the process has ended. */
  private run(url: string, signal: AbortSignal): Promise<string> {
    const args = [
      join(this.config.packageRoot, 'bin', 'labwatch.js'),
      'agent',
      '--server',
      url,
      '--data-dir',
      this.dataDir,
    ];
    const inherited = Object.entries(process.env).filter(([name]) => !SERVER_SECRETS.test(name));
    // The agent ends when the IPC channel closes, which also happens if this process is killed.
    const child = spawn(process.execPath, args, {
      env: { ...Object.fromEntries(inherited), LABWATCH_TOKEN: this.token },
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      windowsHide: true,
    });
    if (child.stderr)
      createInterface(child.stderr).on('line', (line) =>
        this.logger[line.startsWith('Connected to') ? 'debug' : 'warn'](line),
      );

    let misses = 0;
    const watchdog = setInterval(() => {
      misses = this.hub.isConnected(null) ? 0 : misses + 1;
      if (misses > WATCHDOG.missesAllowed) child.kill('SIGKILL');
    }, WATCHDOG.everyMs);
    const stop = (): void => {
      if (child.connected) child.disconnect();
      setTimeout(() => child.kill('SIGKILL'), STOP_GRACE_MS).unref();
    };
    signal.addEventListener('abort', stop);

    return new Promise<string>((resolve) => {
      child.on('error', ({ message }) => resolve(message));
      child.once('exit', (code, killedBy) => resolve(killedBy ?? `exit code ${code}`));
    }).finally(() => {
      clearInterval(watchdog);
      signal.removeEventListener('abort', stop);
    });
  }
}
