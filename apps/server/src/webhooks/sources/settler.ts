export const OK = 'ok';

/**
 * Follows the status of one thing, and tells a real change from a blip. A status counts once it has lasted.
 * A fault that keeps coming back counts too, and ends only when all has been well for as long.
 */
export class Settler {
  private settled?: string;
  private current?: string;
  private currentSince = 0;
  private troubledSince?: number;

  constructor(private readonly settleMs: number) {}

  /** Says whether the status has just settled. That includes the first to do so. */
  observe(status: string, now: number): boolean {
    if (status !== this.current) [this.current, this.currentSince] = [status, now];
    const hasLasted = now - this.currentSince >= this.settleMs;
    if (status !== OK) this.troubledSince ??= now;
    else if (hasLasted) this.troubledSince = undefined;

    const keepsFailing = status !== OK && (this.settled ?? OK) === OK && now - this.troubledSince! >= this.settleMs;
    if (status === this.settled || !(hasLasted || keepsFailing)) return false;
    this.settled = status;
    return true;
  }
}
