import type { Micros } from '@labwatch/contracts';
import type { Clock, Probe } from './clock';

/** The quickest of a round counts. */
const PROBES = 4;

/** Measures the clock against the server's, in rounds of a few questions and answers. */
export class ClockSync {
  private round?: { probes: Probe[]; sent: Micros };

  constructor(
    private readonly clock: Clock,
    private readonly ask: () => void,
    private readonly measured: () => void,
  ) {}

  /** Does nothing while a round is under way. */
  begin(): void {
    if (!this.round) this.probe([]);
  }

  answered(serverTime: Micros): void {
    if (!this.round) return;
    const probes = [...this.round.probes, { sent: this.round.sent, serverTime, received: this.clock.uptime.read() }];
    if (probes.length < PROBES) return this.probe(probes);
    this.round = undefined;
    this.clock.measure(probes);
    this.measured();
  }

  abandon(): void {
    this.round = undefined;
  }

  private probe(probes: Probe[]): void {
    this.round = { probes, sent: this.clock.uptime.read() };
    this.ask();
  }
}
