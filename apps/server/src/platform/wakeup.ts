/** Lets a loop sleep until there is work. A wake that comes while the loop is busy is not lost. */
export class Wakeup {
  private pending = false;
  private resume: (() => void) | null = null;

  readonly wake = (): void => {
    this.pending = true;
    this.resume?.();
  };

  async wait(timeoutMs: number, signal: AbortSignal): Promise<void> {
    if (!this.pending && !signal.aborted) {
      const timer = setTimeout(this.wake, timeoutMs);
      signal.addEventListener('abort', this.wake);
      await new Promise<void>((resolve) => (this.resume = resolve));
      signal.removeEventListener('abort', this.wake);
      clearTimeout(timer);
      this.resume = null;
    }
    this.pending = false;
  }
}
