import type { Micros } from '@labwatch/contracts';
import { systemUptime, type Uptime } from './uptime';

/** What is known of one boot. Each "start" is an estimate of the time at which its uptime was zero. */
export interface Boot {
  id: string;
  lastUptime: Micros;
  /** By the machine's wall clock, when last looked at. */
  wallStart: Micros;
  /** By the server's clock, when last measured. */
  start?: Micros;
  /** For the samples from before the first measurement. It never changes, so that a resend has the same times. */
  settledStart?: Micros;
}

/** The server read `serverTime` at some moment between these two uptimes. */
export interface Probe {
  sent: Micros;
  serverTime: Micros;
  received: Micros;
}

/** With a `boot`, the time is an uptime that has yet to be placed. */
export interface Stamp {
  time: Micros;
  boot?: string;
}

/** The server's time, kept on the machine's uptime. The wall clock only ever supplies a guess. */
export class Clock {
  private earlier: Boot[] = [];
  private boot: Boot;

  constructor(
    readonly uptime: Uptime = systemUptime(),
    private readonly wall: () => Micros = () => Date.now() * 1000,
  ) {
    this.boot = { id: uptime.bootId, lastUptime: 0, wallStart: 0 };
    this.look();
  }

  /** Takes up what `history` gave in an earlier run. */
  resume(history: Boot[]): void {
    const { bootId: id } = this.uptime;
    this.earlier = history.filter((boot) => boot.id !== id);
    this.boot = history.find((boot) => boot.id === id) ?? { id, lastUptime: 0, wallStart: 0 };
    this.look();
  }

  history(): Boot[] {
    this.look();
    return [...this.earlier, this.boot].map((boot) => ({ ...boot }));
  }

  now(): Micros {
    return this.uptime.read() + (this.boot.start ?? guessStarts([...this.earlier, this.boot])[this.earlier.length]);
  }

  stamp(): Stamp {
    return this.boot.start === undefined ? { time: this.uptime.read(), boot: this.boot.id } : { time: this.now() };
  }

  /** How far the machine's wall clock is ahead of the server's. */
  get errorMs(): number {
    return Math.round((this.wall() - this.now()) / 1000);
  }

  /** Moves the clock only as far as a probe proves it wrong, so that a slow reply does no harm. */
  measure(probes: Probe[]): void {
    const [{ sent, serverTime, received }] = probes.toSorted((a, b) => a.received - a.sent - (b.received - b.sent));
    const [least, most] = [serverTime - received, serverTime - sent];
    this.boot.start = Math.min(most, Math.max(least, this.boot.start ?? Math.round((least + most) / 2)));
    this.boot.settledStart ??= this.boot.start;

    // A boot that never reached the server keeps its guess, but must have ended before the next one began.
    const guesses = guessStarts(this.earlier);
    this.earlier.reduceRight(
      (nextStart, boot, index) => (boot.settledStart ??= Math.min(guesses[index], nextStart - boot.lastUptime)),
      this.boot.settledStart,
    );
  }

  /** What to add to the times of a stamp. Known for every boot once the clock has been measured. */
  shiftFor(bootId: string | undefined): Micros {
    if (bootId === undefined) return 0;
    const start = [...this.earlier, this.boot].find(({ id }) => id === bootId)?.settledStart;
    if (start === undefined) throw new Error('The clock has not been measured yet.');
    return start;
  }

  private look(): void {
    this.boot.lastUptime = this.uptime.read();
    this.boot.wallStart = this.wall() - this.boot.lastUptime;
  }
}

/** Believes the wall clock of an unmeasured boot, unless that would put it before the end of the previous one. */
function guessStarts(boots: Boot[]): Micros[] {
  let previousEnd = -Infinity;
  return boots.map((boot) => {
    const start = boot.start ?? boot.settledStart ?? Math.max(boot.wallStart, previousEnd);
    previousEnd = start + boot.lastUptime;
    return start;
  });
}

export const clock = new Clock();

/** The server's time, as well as this agent knows it. */
export const now = (): Micros => clock.now();
