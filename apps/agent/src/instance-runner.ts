import { setTimeout as delay } from 'node:timers/promises';
import {
  type AgentCommand,
  type AgentCommandResult,
  type AgentInterlock,
  type Assignment,
  DRIVER_TIMEOUT_MS,
  type InstanceReport,
  type InstanceStatus,
  READ_BACK_MS,
} from '@labwatch/contracts';
import {
  Backoff,
  type Channel,
  type Driver,
  type DriverConfig,
  parseConfig,
  type Readings,
  withTimeout,
} from '@labwatch/plugin-sdk';
import { z } from 'zod';
import { now } from './clock';
import { explain, type Log } from './messages';
import type { OutputJournal } from './output-journal';
import { OutputKeeper } from './output-keeper';
import { Session } from './session';

export interface RunnerHost {
  drivers: ReadonlyMap<string, Driver>;
  record(assignment: Assignment, readings: Readings): void;
  statusChanged(): void;
  isLinked(): boolean;
  journal: OutputJournal;
  log: Log;
  timeoutMs?: number;
}

interface Plan {
  driver: Driver;
  config: DriverConfig;
  demoMode: boolean;
  channels: Channel[];
}

/** Two plans with the same driver and identity can share a connection. */
const identity = ({ demoMode, config }: Plan): string =>
  JSON.stringify([demoMode, { ...config, poll_interval_ms: null, safe_after_link_loss_seconds: null }]);

/** Keeps one instance in the state that the server asked for: connected and polled, or stopped with safe outputs. */
export class InstanceRunner {
  report: InstanceReport;
  private readonly id: string;
  private readonly keeper: OutputKeeper;
  private linkTimer?: NodeJS.Timeout;
  private wanted?: Plan;
  private assignment!: Assignment;
  /** Set while the connection has proved itself, together with the plan that it follows. */
  private live?: { plan: Plan; session: Session };
  private running?: Promise<void>;
  private wake?: () => void;

  constructor(
    assignment: Assignment,
    private readonly host: RunnerHost,
  ) {
    this.id = assignment.id;
    this.report = { id: this.id, status: 'inactive', error_message: null };
    this.keeper = new OutputKeeper(this.id, host.journal, () => void this.enforceNow());
    this.update(assignment);
  }

  /** New mappings and common settings apply at once. Any other change reconnects, by way of the safe values. */
  update(assignment: Assignment): void {
    this.assignment = assignment;
    try {
      const plan = this.plan(assignment);
      if (this.wanted?.driver === plan.driver && identity(this.wanted) === identity(plan)) {
        const samePace = this.wanted.config.poll_interval_ms === plan.config.poll_interval_ms;
        this.wanted.config = plan.config;
        if (samePace) return;
      } else this.wanted = plan;
    } catch (error) {
      this.wanted = undefined;
      this.setStatus('error', explain(error));
    }
    this.wake?.();
    this.linkChanged();
    if (this.wanted) this.running ??= this.run();
  }

  /** Takes this instance's from among all of the agent's. */
  setInterlocks(interlocks: AgentInterlock[]): void {
    this.keeper.setInterlocks(interlocks.filter(({ instance_id }) => instance_id === this.id));
  }

  /** Outputs go to their safe values once for each outage that lasts as long as the config says. */
  linkChanged(): void {
    const seconds = this.wanted?.config.safe_after_link_loss_seconds;
    if (this.host.isLinked() || seconds === undefined) {
      clearTimeout(this.linkTimer);
      this.linkTimer = undefined;
    } else {
      this.linkTimer ??= setTimeout(() => {
        const outputs = this.wanted?.channels.filter(({ safeValue }) => safeValue !== undefined) ?? [];
        this.keeper.oweSafeValues(
          outputs.map(({ id }) => id),
          'link_loss',
        );
      }, seconds * 1000);
    }
  }

  /** Resolves when the outputs are safe and the connection is closed. */
  async stop(): Promise<void> {
    this.wanted = undefined;
    this.setStatus('inactive');
    this.linkChanged();
    this.wake?.();
    await this.running;
  }

  /** The open connection, for a connection test to read from. */
  get held(): { plan: Plan; session: Session } | undefined {
    return this.live;
  }

  get isIdle(): boolean {
    return !this.running;
  }

  async command(command: AgentCommand): Promise<AgentCommandResult> {
    const { channel_id, expires_at } = command;
    // An instance that was only just configured may still be connecting.
    while (!this.live && this.wanted && this.report.status !== 'error' && now() < expires_at) await delay(10);
    if (!this.live) throw new Error(this.report.error_message ?? 'The device is not connected yet.');
    const { plan, session } = this.live;
    await this.keeper.command({ session, channels: plan.channels }, command, () => {
      if (now() > expires_at) throw new Error('The command expired before the device was free to take it.');
      if (!this.wants(plan)) throw new Error('The instance is stopping.');
    });
    const time = now();
    const observed = (await this.readBack(session))?.[channel_id];
    return { time, observed: observed !== undefined && Number.isFinite(observed) ? observed : null };
  }

  /** A reading that fails or is slow says nothing against the write, and the next poll deals with it. */
  private readBack(session: Session): Promise<Readings | undefined> {
    return withTimeout(session.poll(), READ_BACK_MS, 'No read-back.').catch(() => undefined);
  }

  /** Waits for neither the next poll nor the end of a backoff. */
  private async enforceNow(): Promise<void> {
    const wrote = await this.keeper.enforce();
    if (!this.live) this.wake?.();
    else if (wrote) await this.readBack(this.live.session);
  }

  private plan({ plugin_id, demo_mode, config_json }: Assignment): Plan {
    const driver = this.host.drivers.get(plugin_id);
    if (!driver) throw new Error(`This agent has no driver "${plugin_id}".`);
    const config = parseConfig(driver, config_json);
    if (!config.success) throw new Error(`The config is not valid. ${z.prettifyError(config.error)}`);
    return { driver, config: config.data, demoMode: demo_mode, channels: driver.channels(config.data) };
  }

  private wants(plan: Plan): boolean {
    return this.wanted === plan;
  }

  private async run(): Promise<void> {
    while (this.wanted) await this.follow(this.wanted);
    this.running = undefined;
  }

  /** Runs one plan for as long as it is wanted. A fault reconnects and leaves the outputs as they are. */
  private async follow(plan: Plan): Promise<void> {
    const backoff = new Backoff(500, 30_000);
    let reachedDevice = false;
    this.setStatus('inactive');
    while (this.wants(plan)) {
      const session = this.newSession(plan);
      try {
        await session.connect();
        reachedDevice = true;
        await this.poll(plan, session);
        return await this.makeSafe(plan, session);
      } catch (error) {
        if (this.wants(plan)) this.setStatus('error', explain(error));
      } finally {
        await session.close();
      }
      if (this.wants(plan)) await this.sleep(backoff.nextDelay());
    }
    if (reachedDevice) await this.reconnectToMakeSafe(plan);
  }

  private async poll(plan: Plan, session: Session): Promise<void> {
    session.signal.addEventListener('abort', () => this.live?.session === session && this.wake?.());
    let due = performance.now();
    this.keeper.attach({ session, channels: plan.channels });
    try {
      while (this.wants(plan)) {
        await this.keeper.enforce();
        await session.poll();
        session.signal.throwIfAborted();
        if (!this.wants(plan)) return;
        this.live = { plan, session };
        const { problem } = session;
        if (problem) this.setStatus('error', problem);
        else this.setStatus(plan.demoMode ? 'demo' : 'connected');
        // Polls keep their rhythm, but those that a slow device made late are not caught up in a burst.
        due = Math.max(due + plan.config.poll_interval_ms, performance.now());
        if (await this.sleep(due - performance.now())) due = performance.now();
      }
    } finally {
      this.live = undefined;
      this.keeper.detach();
    }
  }

  /** Also records how the outputs read back. */
  private async makeSafe({ channels }: Plan, session: Session): Promise<void> {
    if (channels.every(({ safeValue }) => safeValue === undefined)) return;
    await this.keeper.makeSafe({ session, channels });
    await session.poll().catch(() => undefined);
  }

  private async reconnectToMakeSafe(plan: Plan): Promise<void> {
    if (plan.channels.every(({ safeValue }) => safeValue === undefined)) return;
    const session = this.newSession(plan);
    try {
      await session.connect();
      await this.makeSafe(plan, session);
    } catch (error) {
      this.host.log(`The outputs of instance ${this.id} could not be set to their safe values. ${explain(error)}`);
    }
    await session.close();
  }

  private newSession(plan: Plan): Session {
    const timeoutMs = this.host.timeoutMs ?? DRIVER_TIMEOUT_MS;
    const onReadings = (readings: Readings): void => {
      this.keeper.observe(readings);
      this.host.record(this.assignment, readings);
    };
    return new Session({ ...plan, timeoutMs, onReadings });
  }

  /** Gives true if it was woken early. */
  private sleep(ms: number): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, Math.max(0, ms), false);
      this.wake = (): void => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  }

  private setStatus(status: InstanceStatus, error_message: string | null = null): void {
    if (status === this.report.status && error_message === this.report.error_message) return;
    this.report = { id: this.id, status, error_message };
    this.host.statusChanged();
  }
}
