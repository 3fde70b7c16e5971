/** Bounds how long a lost notification can leave a cache stale. */
const MAX_AGE_MS = 10_000;

/** A value loaded from the database on demand. Callers that ask together share one load. */
export class Cached<T> {
  private value: Promise<T> | null = null;
  private loadedAt = 0;

  constructor(private readonly load: () => Promise<T>) {}

  get(): Promise<T> {
    if (this.value && performance.now() - this.loadedAt < MAX_AGE_MS) return this.value;
    const loading = this.load();
    this.value = loading;
    this.loadedAt = performance.now();
    loading.catch(() => this.value === loading && this.clear());
    return loading;
  }

  clear(): void {
    this.value = null;
  }
}
