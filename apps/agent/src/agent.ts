import { join } from 'node:path';
import type { AgentConfiguration, AgentSeries, FrameToAgent } from '@labwatch/contracts';
import type { Driver } from '@labwatch/plugin-sdk';
import { Forwarder } from './forwarder';
import { InstanceRunner, type RunnerHost } from './instance-runner';
import { Link, socketUrl } from './link';
import { explain, type Log } from './messages';
import { OutputJournal } from './output-journal';
import { downloadFrom } from './package-download';
import { Packages } from './packages';
import { Prober } from './prober';
import { Recorder } from './recorder';
import { answer, type RequestHandlers } from './requests';
import { Spool } from './spool';

export interface AgentOptions {
  server: string;
  token: string;
  dataDir: string;
}

/** Joins the parts: runners feed the recorder, the recorder the spool, and the forwarder empties it over the link. */
export class Agent {
  private readonly runners = new Map<string, InstanceRunner>();
  private readonly recorder = new Recorder((series) => this.store(series));
  private readonly host: RunnerHost;
  private readonly link: Link;
  private readonly forwarder: Forwarder;
  private readonly finished = new AbortController();
  private readonly loops: Promise<unknown>;
  private stopping = false;
  private linked = false;

  private readonly prober = new Prober(
    (draft) => this.packages.borrow(draft.plugin_id, draft.package),
    () => [...this.runners.values()].flatMap(({ held }) => held ?? []),
  );

  private readonly handlers: RequestHandlers = {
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
    const spool = await Spool.open(join(options.dataDir, 'spool'));
    const journal = await OutputJournal.open(join(options.dataDir, 'outputs.json'), log);
    const packages = await Packages.open({
      folder: join(options.dataDir, 'packages'),
      bundled: drivers,
      download: downloadFrom(url, options.token),
      log,
    });
    return new Agent(url, options.token, spool, journal, packages, log);
  }

  private constructor(
    url: string,
    token: string,
    private readonly spool: Spool,
    private readonly journal: OutputJournal,
    private readonly packages: Packages,
    private readonly log: Log,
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
    this.link = new Link(
      url,
      token,
      { received: (frame) => this.receive(frame), closed: () => this.linkChanged(false) },
      log,
    );
    this.forwarder = new Forwarder(spool, (frame) => this.link.send(frame), log);
    this.loops = Promise.all([this.link.run(this.finished.signal), this.forwarder.run(this.finished.signal)]);
  }

  /** Makes the outputs safe. Samples that the server has not acknowledged by then wait in the spool. */
  async stop(): Promise<void> {
    this.stopping = true;
    this.packages.stop();
    await Promise.all([...this.runners.values()].map((runner) => runner.stop()));
    await this.journal.flush();
    await this.recorder.flush();
    this.finished.abort();
    await this.loops;
    await this.spool.close();
  }

  private receive(frame: FrameToAgent): void {
    switch (frame.type) {
      case 'configure':
        // The first frame on every connection, and so the sign that the token was accepted.
        this.configure(frame.configuration);
        return this.linkChanged(true);
      case 'request':
        return void answer(this.handlers, frame).then(this.link.replier());
      case 'ack':
        return this.forwarder.answered(frame.seq, true);
      case 'nack':
        this.log(`The server cannot store samples now, so they stay in the spool. ${frame.reason}`);
        return this.forwarder.answered(frame.seq, false);
    }
  }

  /** May be called again with the same value. The link counts as down from the start until it is first up. */
  private linkChanged(online: boolean): void {
    this.forwarder.setOnline(online);
    if (online && !this.linked) this.journal.retell();
    this.linked = online;
    for (const runner of this.runners.values()) runner.linkChanged();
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

  private async store(series: AgentSeries[]): Promise<void> {
    const lostBefore = this.spool.lost;
    await this.spool.append(series).catch((error) => this.log(`Cannot write to the spool. ${explain(error)}`));
    if (this.spool.lost > lostBefore) this.sendStatus();
    this.forwarder.poke();
  }

  private sendStatus(): void {
    const instances = [...this.runners.values()].map(({ report }) => report);
    this.link.report('status', { instances, lost_samples: this.spool.lost });
  }
}
