import type { AgentConfiguration, FrameToAgent, ReportBody, ReportKind } from '@labwatch/contracts';
import { clock } from './clock';
import { ClockSync } from './clock-sync';
import { Forwarder } from './forwarder';
import { Link } from './link';
import { explain, type Log } from './messages';
import { answer, type RequestHandlers } from './requests';
import type { Batch, Spool } from './spool';

const TICK_MS = 5000;

export interface UplinkListener {
  handlers: RequestHandlers;
  configure(configuration: AgentConfiguration): void;
  linkChanged(online: boolean): void;
  statusDue(): void;
}

/** The agent's side of the protocol. A link is up once the token is accepted and the clock is measured. */
export class Uplink {
  private readonly link: Link;
  private readonly forwarder: Forwarder;
  private readonly clockSync: ClockSync;
  private phase: 'down' | 'measuring' | 'up' = 'down';
  /** Frames carry the server's times, so they wait for the measurement. */
  private held: FrameToAgent[] = [];

  constructor(
    url: string,
    token: string,
    private readonly spool: Spool,
    private readonly listener: UplinkListener,
    private readonly log: Log,
  ) {
    this.link = new Link(url, token, { received: (frame) => this.receive(frame), closed: () => this.closed() }, log);
    this.forwarder = new Forwarder(spool, clock, (frame) => this.link.send(frame), log);
    this.clockSync = new ClockSync(
      clock,
      () => this.link.send({ type: 'clock' }),
      () => this.measured(),
    );
  }

  async run(signal: AbortSignal): Promise<void> {
    const timer = setInterval(() => this.tick(), TICK_MS);
    await Promise.all([this.link.run(signal), this.forwarder.run(signal)]);
    clearInterval(timer);
  }

  /** Dropped while the link is down. */
  report<Kind extends ReportKind>(kind: Kind, body: ReportBody<Kind>): void {
    if (this.phase === 'up') this.link.send({ type: 'report', kind, body });
  }

  /** Resolves once the samples are on disk, or counted as lost. */
  async store(batch: Batch): Promise<void> {
    await this.spool.append(batch).catch((error) => this.log(`Cannot write to the spool. ${explain(error)}`));
    this.forwarder.poke();
  }

  private tick(): void {
    this.spool.saveBoots(clock.history()).catch((error) => this.log(`Cannot write to the spool. ${explain(error)}`));
    if (this.phase !== 'up') return;
    this.clockSync.begin();
    this.listener.statusDue();
  }

  private receive(frame: FrameToAgent): void {
    if (frame.type === 'clock') return this.clockSync.answered(frame.now);
    if (this.phase !== 'up') {
      // The server speaks first, and only to an agent whose token it has accepted.
      this.phase = 'measuring';
      this.held.push(frame);
      return this.clockSync.begin();
    }
    switch (frame.type) {
      case 'configure':
        return this.listener.configure(frame.configuration);
      case 'request':
        return void answer(this.listener.handlers, frame).then(this.link.replier());
      case 'ack':
        return this.forwarder.answered(frame.seq, true);
      case 'nack':
        this.log(`The server cannot store samples now, so they stay in the spool. ${frame.reason}`);
        return this.forwarder.answered(frame.seq, false);
    }
  }

  private measured(): void {
    if (this.phase === 'up') return;
    this.phase = 'up';
    const [configure, ...others] = this.held.splice(0);
    this.receive(configure);
    this.forwarder.setOnline(true);
    this.listener.linkChanged(true);
    for (const frame of others) this.receive(frame);
  }

  private closed(): void {
    this.phase = 'down';
    this.held = [];
    this.clockSync.abandon();
    this.forwarder.setOnline(false);
    this.listener.linkChanged(false);
  }
}
