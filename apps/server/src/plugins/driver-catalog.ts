import { Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { PackageRef, PluginInfo } from '@labwatch/contracts';
import { bundledDrivers } from '@labwatch/drivers';
import { driversOf, noCode, type Manifest } from '@labwatch/plugin-package';
import { configSchemaOf, parseConfig, type Channel, type Driver } from '@labwatch/plugin-sdk';
import { Background } from '../platform/background';
import { messageOf } from '../platform/database/database-errors';
import { fieldErrors, invalid } from '../platform/http/problems';
import { Notices } from '../platform/notices/notices';
import { Wakeup } from '../platform/wakeup';

const REFRESH_MS = 10_000;

interface Uploaded {
  ref: PackageRef;
  drivers: Driver[];
}

/** What the server knows about drivers. It only describes them: connecting is left to an agent. */
@Injectable()
export class DriverCatalog implements OnModuleInit {
  private readonly logger = new Logger('Packages');
  private uploaded: Uploaded[] = [];
  private drivers: ReadonlyMap<string, Driver> = bundledDrivers;
  private refreshing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly dataSource: DataSource,
    private readonly background: Background,
    private readonly notices: Notices,
  ) {}

  /** Agents must not be configured before this, or they would stop the instances of uploaded drivers. */
  async onModuleInit(): Promise<void> {
    await this.load();
    const wakeup = new Wakeup();
    this.notices.onChange('plugins', wakeup.wake);
    this.background.repeat('Following plugin packages', async (signal) => {
      await wakeup.wait(REFRESH_MS, signal);
      if (!signal.aborted) await this.refresh();
    });
  }

  /** Catches up with every upload that was committed before the call, on any server. */
  async refresh(): Promise<void> {
    const changed = this.refreshing.then(() => this.load());
    this.refreshing = changed.catch(() => undefined);
    if (await changed) await this.notices.changed('plugins');
  }

  get(pluginId: string): Driver | undefined {
    return this.drivers.get(pluginId);
  }

  /** The uploaded package that holds a driver. */
  packageOf(pluginId: string): PackageRef | undefined {
    if (bundledDrivers.has(pluginId)) return undefined;
    return this.uploaded.find(({ ref }) => ref.plugin_ids.includes(pluginId))?.ref;
  }

  available(): PluginInfo[] {
    return [...this.drivers.values()].map((driver) => {
      const { id, name, version, vendor, description, url = null } = driver;
      return { id, name, version, vendor, description, url, config_schema: configSchemaOf(driver) };
    });
  }

  /** The plugins whose instances an agent runs. */
  runnableIds(): string[] {
    return [...this.drivers.values()].filter((driver) => 'connect' in driver).map(({ id }) => id);
  }

  /** Whether the plugin works without anything being run. */
  isPassive(pluginId: string): boolean {
    return this.drivers.has(pluginId) && !this.runnableIds().includes(pluginId);
  }

  /** Refuses a bad config with 422. An unknown plugin takes any config and declares no channels. */
  channels(pluginId: string, configJson: string | null, driver = this.get(pluginId)): Channel[] {
    if (!driver) return [];
    const config = parseConfig(driver, configJson);
    if (config.success) return driver.channels(config.data);
    throw invalid(
      ...fieldErrors(config.error.issues.map(({ path, message }) => ({ path: ['config_json', ...path], message }))),
    );
  }

  /** Gives true if the packages have changed. */
  private async load(): Promise<boolean> {
    const known = new Map(this.uploaded.map((entry) => [entry.ref.sha256, entry]));
    const rows = await this.dataSource.query<{ sha256: string; manifest: Manifest }[]>(
      'SELECT sha256, CASE WHEN sha256 <> ALL($1) THEN manifest END AS manifest FROM plugin_packages ORDER BY name',
      [[...known.keys()]],
    );
    if (rows.length === known.size && rows.every(({ sha256 }) => known.has(sha256))) return false;
    this.uploaded = rows.map(({ sha256, manifest }) => known.get(sha256) ?? this.describe(sha256, manifest));
    const packaged = this.uploaded.flatMap(({ drivers }) => drivers).filter(({ id }) => !bundledDrivers.has(id));
    this.drivers = new Map([...bundledDrivers.values(), ...packaged].map((driver) => [driver.id, driver]));
    return true;
  }

  private describe(sha256: string, manifest: Manifest): Uploaded {
    const { name, version } = manifest;
    let drivers: Driver[] = [];
    try {
      drivers = driversOf(manifest, noCode);
    } catch (error) {
      // A manifest that another version of Labwatch accepted must not keep this one from starting.
      this.logger.error(`The drivers of ${name} ${version} are left out: ${messageOf(error)}`);
    }
    return { ref: { name, version, sha256, plugin_ids: drivers.map(({ id }) => id) }, drivers };
  }
}
