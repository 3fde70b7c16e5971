import type { PackageRef } from '@labwatch/contracts';
import { Backoff, defineDriver, type Driver } from '@labwatch/plugin-sdk';
import { z } from 'zod';
import { explain, type Log } from './messages';
import type { Download } from './package-download';
import { type Installed, PackageFolder } from './package-folder';

/** A connection that is closing, or a connection test, may still read the files of a package that nothing needs. */
const LINGER_MS = 120_000;

export interface PackagesOptions {
  folder: string;
  bundled: ReadonlyMap<string, Driver>;
  download: Download;
  log: Log;
  lingerMs?: number;
}

/** Puts the reason why a package is missing into the status of its instances, in demo mode too. */
const failing = (id: string, reason: string): Driver =>
  defineDriver({
    id,
    name: id,
    version: '0.0.0',
    vendor: '',
    description: '',
    simulation: true,
    config: z.object({}),
    channels: () => [],
    connect: () => Promise.reject(new Error(reason)),
  });

/** Keeps the agent's drivers in step with the packages that its instances need. */
export class Packages {
  /** The bundled drivers and those of the wanted packages. A driver's object is replaced only when its code is. */
  readonly drivers: Map<string, Driver>;
  /** Called when a fetch has changed `drivers`. */
  onChange?: () => void;
  private wanted: PackageRef[] = [];
  private readonly stopping = new AbortController();
  // All by SHA-256.
  private readonly pursued = new Set<string>();
  private readonly fetches = new Map<string, Promise<Installed>>();
  private readonly failures = new Map<string, { reason: string; drivers: Driver[] }>();
  private readonly removals = new Map<string, NodeJS.Timeout>();

  static async open(options: PackagesOptions): Promise<Packages> {
    const folder = new PackageFolder(options.folder);
    return new Packages(options, folder, await folder.readAll());
  }

  private constructor(
    private readonly options: PackagesOptions,
    private readonly folder: PackageFolder,
    private readonly installed: Map<string, Installed>,
  ) {
    this.drivers = new Map(options.bundled);
  }

  /** What is on disk is in `drivers` on return, and the rest is fetched until it arrives. */
  want(packages: PackageRef[]): void {
    this.wanted = packages;
    const usable = packages.map((ref) => ({ ref, installed: this.usable(ref) }));
    const packaged = usable.flatMap(
      ({ ref, installed }) => (installed ?? this.failures.get(ref.sha256))?.drivers ?? [],
    );
    this.drivers.clear();
    for (const driver of [...packaged, ...this.options.bundled.values()]) this.drivers.set(driver.id, driver);

    for (const [sha256, candidate] of this.installed) {
      if (usable.some(({ installed }) => installed === candidate)) this.keep(sha256);
      else this.removeLater(sha256);
    }
    for (const ref of packages) if (!this.installed.has(ref.sha256)) void this.pursue(ref);
  }

  /** Whether the driver's first fetch is still under way, which is no fault. */
  isAwaited(pluginId: string): boolean {
    return !this.drivers.has(pluginId) && this.wanted.some(({ plugin_ids }) => plugin_ids.includes(pluginId));
  }

  /** A driver for one use, such as a connection test, from a package that no instance may need yet. */
  async borrow(pluginId: string, ref?: PackageRef): Promise<Driver | undefined> {
    if (!ref) return this.options.bundled.get(pluginId);
    const { drivers } = await this.obtain(ref);
    this.keep(ref.sha256);
    this.onChange?.();
    return drivers.find(({ id }) => id === pluginId);
  }

  stop(): void {
    this.stopping.abort();
  }

  /** Until a new version has arrived, the one that was in use goes on recording. */
  private usable({ sha256, name }: PackageRef): Installed | undefined {
    const inUse = [...this.installed].findLast(([hash, other]) => other.name === name && !this.removals.has(hash));
    return this.installed.get(sha256) ?? inUse?.[1];
  }

  private async pursue(ref: PackageRef): Promise<void> {
    const { sha256 } = ref;
    if (this.pursued.has(sha256)) return;
    this.pursued.add(sha256);
    const { signal } = this.stopping;
    const backoff = new Backoff(500, 30_000);
    while (!signal.aborted && this.wanted.some((other) => other.sha256 === sha256)) {
      try {
        await this.obtain(ref);
        break;
      } catch (error) {
        if (!signal.aborted) this.noteFailure(ref, explain(error));
        await backoff.wait(signal);
      }
    }
    this.pursued.delete(sha256);
    this.failures.delete(sha256);
    if (!signal.aborted) this.onChange?.();
  }

  private noteFailure({ sha256, plugin_ids }: PackageRef, reason: string): void {
    if (this.failures.get(sha256)?.reason === reason) return;
    this.failures.set(sha256, { reason, drivers: plugin_ids.map((id) => failing(id, reason)) });
    this.options.log(reason);
    this.onChange?.();
  }

  private async obtain(ref: PackageRef): Promise<Installed> {
    const { sha256 } = ref;
    const known = this.installed.get(sha256) ?? this.fetches.get(sha256);
    if (known) return known;
    const fetching = this.fetch(ref).finally(() => this.fetches.delete(sha256));
    this.fetches.set(sha256, fetching);
    return fetching;
  }

  private async fetch({ name, version, sha256 }: PackageRef): Promise<Installed> {
    try {
      const installed = await this.folder.add(sha256, await this.options.download(sha256, this.stopping.signal));
      this.installed.set(sha256, installed);
      return installed;
    } catch (cause) {
      throw new Error(`The package ${name} ${version} could not be fetched. ${explain(cause)}`, { cause });
    }
  }

  private keep(sha256: string): void {
    clearTimeout(this.removals.get(sha256));
    this.removals.delete(sha256);
  }

  private removeLater(sha256: string): void {
    if (this.removals.has(sha256)) return;
    const remove = (): void => {
      this.removals.delete(sha256);
      this.installed.delete(sha256);
      this.folder.remove(sha256).catch((error) => this.options.log(`An old package stays on disk. ${explain(error)}`));
    };
    this.removals.set(sha256, setTimeout(remove, this.options.lingerMs ?? LINGER_MS).unref());
  }
}
