import type { FrameFromAgent } from '@labwatch/contracts';
import { Backoff } from '@labwatch/plugin-sdk';
import { explain, type Log } from './messages';
import type { Spool } from './spool';

/** Sends the spool to the server, one frame at a time and oldest first, and drops only what was acknowledged. */
export class Forwarder {
  private online = false;
  private wake?: () => void;
  private inFlight?: { seq: number; settle: (stored: boolean) => void };

  constructor(
    private readonly spool: Spool,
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
    const parcel = await this.spool.peek();
    if (!this.online) return false;
    const stored = await new Promise<boolean>((settle) => {
      this.inFlight = { seq: parcel.seq, settle };
      this.send({ type: 'samples', ...parcel });
    });
    if (stored) await this.spool.drop(parcel.seq);
    return stored;
  }
}
