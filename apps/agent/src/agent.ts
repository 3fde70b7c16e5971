import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { AgentConfiguration } from '@labwatch/contracts';
import type { Driver } from '@labwatch/plugin-sdk';
import { version } from '../../../package.json';
import { clock } from './clock';
import { InstanceRunner, type RunnerHost } from './instance-runner';
import { socketUrl } from './link';
import type { Log } from './messages';
import { OutputJournal } from './output-journal';
import { downloadFrom } from './package-download';
import { Packages } from './packages';
import { Prober } from './prober';
import { Recorder } from './recorder';
import type { RequestHandlers } from './requests';
import { SavedConfiguration } from './saved-configuration';
import { Spool } from './spool';
import { Uplink } from './uplink';

export interface AgentOptions {
  server: string;
  token: string;
  dataDir: string;
  /** The spool's cap, in mebibytes. */
  spoolMb?: number;
}

/** Joins the parts: runners feed the recorder, the recorder the spool, and the uplink empties it. */
export class Agent {
  private readonly runners = new Map<string, InstanceRunner>();
  private readonly recorder = new Recorder((batch) => this.link.store(batch));
  private readonly host: RunnerHost;
  private readonly link: Uplink;
  private readonly finished = new AbortController();
  private readonly loops: Promise<unknown>;
  private stopping = false;
  private linked = false;

  private readonly prober = new Prober(
    (draft) => this.packages.borrow(draft.plugin_id, draft.package),
    () => [...this.runners.values()].flatMap(({ held }) => held ?? []),
  );

  private readonly handlers: RequestHandlers = {
    settle: () => this.saved.written.then(() => null),
    test: (draft) => this.prober.test(draft),
    discover: (draft) => this.prober.discover(draft),
    command: (command) => {
      const runner = this.runners.get(command.instance_id);
      if (!runner) throw new Error('The instance is not running.');
      return runner.command(command);
    },
  };

  static async start(options: AgentOptions, drivers: ReadonlyMap<string, Driver>, log: Log): Promise<Agent> {
    const url = socketUrl(options.server);
    await mkdir(options.dataDir, { recursive: true, mode: 0o700 });
    const spool = await Spool.open(join(options.dataDir, 'spool'), options.spoolMb && options.spoolMb * 2 ** 20);
    const journal = await OutputJournal.open(join(options.dataDir, 'outputs.json'), log);
    const packages = await Packages.open({
      folder: join(options.dataDir, 'packages'),
      bundled: drivers,
      download: downloadFrom(url, options.token),
      log,
    });
    clock.resume(await spool.boots());
    await spool.saveBoots(clock.history());
    const saved = new SavedConfiguration(options.dataDir, log);
    const last = await saved.load();
    const agent = new Agent(url, options.token, spool, saved, journal, packages, log);
    if (last) agent.configure(last);
    return agent;
  }

  private constructor(
    url: string,
    token: string,
    private readonly spool: Spool,
    private readonly saved: SavedConfiguration,
    private readonly journal: OutputJournal,
    private readonly packages: Packages,
    log: Log,
  ) {
    this.host = {
      drivers: packages.drivers,
      log,
      record: (assignment, readings) => this.recorder.record(assignment, readings),
      statusChanged: () => this.sendStatus(),
      isLinked: () => this.linked,
      journal,
    };
    journal.tell = (moves): void => this.link.report('moves', moves);
    const listener = {
      handlers: this.handlers,
      configure: (configuration: AgentConfiguration): void => {
        saved.save(configuration);
        this.configure(configuration);
      },
      linkChanged: (online: boolean): void => this.linkChanged(online),
      statusDue: (): void => this.sendStatus(),
    };
    this.link = new Uplink(url, token, spool, listener, log);
    this.loops = this.link.run(this.finished.signal);
  }

  /** Makes the outputs safe. Samples that the server has not acknowledged by then wait in the spool. */
  async stop(): Promise<void> {
    this.stopping = true;
    this.packages.stop();
    await Promise.all([...this.runners.values()].map((runner) => runner.stop()));
    await this.journal.flush();
    await this.recorder.flush();
    this.finished.abort();
    await Promise.all([this.loops, this.saved.written]);
    await this.spool.close();
  }

  /** May be called again with the same value. The link counts as down from the start until it is first up. */
  private linkChanged(online: boolean): void {
    if (online && !this.linked) this.journal.retell();
    this.linked = online;
    for (const runner of this.runners.values()) runner.linkChanged();
    if (online) this.sendStatus();
  }

  /** Takes a configuration from the server, or at the start the one that was kept on disk. */
  private configure(configuration: AgentConfiguration): void {
    if (this.stopping) return;
    this.packages.onChange = (): void => this.configure(configuration);
    this.packages.want(configuration.packages);
    const assignments = configuration.instances.filter(({ plugin_id }) => !this.packages.isAwaited(plugin_id));
    const assigned = new Set(assignments.map(({ id }) => id));
    for (const [id, runner] of this.runners) {
      // A runner stays listed until it has let go of its device, in case the instance is enabled again meanwhile.
      if (assigned.has(id)) continue;
      if (runner.isIdle) this.runners.delete(id);
      else void runner.stop();
    }
    for (const assignment of assignments) {
      const runner = this.runners.get(assignment.id);
      if (runner) runner.update(assignment);
      else this.runners.set(assignment.id, new InstanceRunner(assignment, this.host));
    }
    for (const runner of this.runners.values()) runner.setInterlocks(configuration.interlocks);
    this.sendStatus();
  }

  private sendStatus(): void {
    const instances = [...this.runners.values()].map(({ report }) => report);
    this.link.report('status', {
      instances,
      version,
      spooled_samples: this.spool.samples,
      lost_samples: this.spool.lost,
      clock_offset_ms: clock.errorMs,
    });
  }
}
