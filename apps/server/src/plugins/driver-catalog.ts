import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import type { PluginInfo, PluginPackage } from '@labwatch/contracts';
import { bundledDrivers } from '@labwatch/drivers';
import { configSchemaOf, parseConfig, type Channel } from '@labwatch/plugin-sdk';
import { Config } from '../platform/config/config';
import { fieldErrors, invalid } from '../platform/http/problems';

/** What the server knows about drivers. It only describes them: connecting is left to an agent. */
@Injectable()
export class DriverCatalog {
  constructor(private readonly config: Config) {}

  available(): PluginInfo[] {
    return [...bundledDrivers.values()].map((driver) => {
      const { id, name, version, vendor, description, url = null } = driver;
      return { id, name, version, vendor, description, url, config_schema: configSchemaOf(driver) };
    });
  }

  async packages(): Promise<PluginPackage[]> {
    const { ctime } = await stat(join(this.config.packageRoot, 'package.json'));
    return [
      {
        public_id: 'bundled',
        package_name: 'labwatch',
        version: this.config.version,
        source: 'bundled',
        plugin_ids: [...bundledDrivers.keys()],
        file_size_bytes: null,
        installed_on: ctime.toISOString(),
        removable: false,
      },
    ];
  }

  /** The plugins whose instances an agent runs. */
  runnableIds(): string[] {
    return [...bundledDrivers.values()].filter((driver) => 'connect' in driver).map(({ id }) => id);
  }

  /** Whether the plugin works without anything being run. */
  isPassive(pluginId: string): boolean {
    return bundledDrivers.has(pluginId) && !this.runnableIds().includes(pluginId);
  }

  /** Refuses a bad config with 422. An unknown plugin takes any config and declares no channels. */
  channels(pluginId: string, configJson: string | null): Channel[] {
    const driver = bundledDrivers.get(pluginId);
    if (!driver) return [];
    const config = parseConfig(driver, configJson);
    if (config.success) return driver.channels(config.data);
    throw invalid(
      ...fieldErrors(config.error.issues.map(({ path, message }) => ({ path: ['config_json', ...path], message }))),
    );
  }
}
