import type { AgentSeries, FrameFromAgent } from '@labwatch/contracts';
import { Backoff } from '@labwatch/plugin-sdk';
import type { Clock } from './clock';
import { explain, type Log } from './messages';
import type { Lane, Parcel, Spool } from './spool';

/** Sends the spool to the server, one frame at a time and from each lane in turn, and drops only what was acknowledged. */
export class Forwarder {
  private online = false;
  private clockSaved = false;
  private wake?: () => void;
  private inFlight?: { seq: number; settle: (stored: boolean) => void };

  constructor(
    private readonly spool: Spool,
    private readonly clock: Clock,
    private readonly send: (frame: FrameFromAgent) => void,
    private readonly log: Log,
  ) {}

  async run(signal: AbortSignal): Promise<void> {
    const backoff = new Backoff(250, 15_000);
    signal.addEventListener('abort', () => this.setOnline(false));
    while (!signal.aborted) {
      if (!this.online || this.spool.isEmpty) {
        await new Promise<void>((resolve) => (this.wake = resolve));
        continue;
      }
      const stored = await this.forward().catch((error) => this.log(`Cannot forward the spool. ${explain(error)}`));
      if (!stored && this.online) await backoff.wait(signal);
    }
  }

  setOnline(online: boolean): void {
    this.online = online;
    if (!online) this.inFlight?.settle(false);
    this.poke();
  }

  /** Says that there may be something new to send. */
  poke(): void {
    this.wake?.();
  }

  answered(seq: number, stored: boolean): void {
    if (this.inFlight?.seq === seq) this.inFlight.settle(stored);
  }

  private async forward(): Promise<boolean> {
    // The correction is on disk before a sample leaves with it, or a restart could resend it under another time.
    if (!this.clockSaved) await this.spool.saveBoots(this.clock.history());
    this.clockSaved = true;
    return (await this.forwardFrom('live')) && this.forwardFrom('backlog');
  }

  private async forwardFrom(lane: Lane): Promise<boolean> {
    const parcel = await this.spool.peek(lane);
    if (!parcel) return true;
    if (!this.online) return false;
    const stored = await new Promise<boolean>((settle) => {
      this.inFlight = { seq: parcel.to, settle };
      this.send({ type: 'samples', seq: parcel.to, series: this.seriesOf(parcel) });
    });
    if (stored) await this.spool.drop(parcel);
    return stored;
  }

  /** One series for each event, in the server's time. */
  private seriesOf({ entries }: Parcel): AgentSeries[] {
    const merged = new Map<string, AgentSeries>();
    for (const { batch } of entries) {
      const shift = this.clock.shiftFor(batch.boot);
      for (const { event_id, times, values } of batch.series) {
        let series = merged.get(event_id);
        if (!series) merged.set(event_id, (series = { event_id, times: [], values: [] }));
        for (const time of times) series.times.push(time + shift);
        series.values.push(...values);
      }
    }
    return [...merged.values()];
  }
}
