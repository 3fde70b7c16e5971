import { Injectable } from '@nestjs/common';
import { type Channel, configSchemaOf, parseConfig } from '@labwatch/plugin-sdk';
import { SecretBox, UnreadableSecret } from '../platform/secrets/secret-box';
import { DriverCatalog } from './driver-catalog';
import { isContainer, secretFields } from './secret-fields';

const PURPOSE = 'device password';

export interface StoredConfig {
  /** Without its secrets, and so fit to be read back. */
  config_json: string | null;
  config_secrets: string | null;
}

type Secret = [path: string[], value: unknown];

/** Checks configs, and keeps their secrets apart and encrypted. */
@Injectable()
export class InstanceConfigs {
  constructor(
    private readonly drivers: DriverCatalog,
    private readonly box: SecretBox,
  ) {}

  /** Refuses a bad config with 422. A secret that is left out keeps its `earlier` value, and null or "" removes it. */
  check(
    pluginId: string,
    json: string | null,
    earlier: string | null,
    driver = this.drivers.get(pluginId),
  ): { stored: StoredConfig; channels: Channel[] } {
    const schema = driver && configSchemaOf(driver);
    const config: unknown = json ? JSON.parse(json) : null;
    const fields = secretFields(schema ?? {}, config);
    const known = new Map(this.open(earlier).map(([path, value]) => [JSON.stringify(path), value]));
    const secrets = fields.flatMap(({ path, parent, key }): Secret[] => {
      const { [key]: value = known.get(JSON.stringify(path)) ?? null } = parent;
      Reflect.deleteProperty(parent, key);
      return value === null || value === '' ? [] : [[path, value]];
    });
    const sealed = secrets.length > 0 ? this.box.seal(PURPOSE, JSON.stringify(secrets)) : null;
    const stored = {
      config_json: fields.length > 0 ? JSON.stringify(config) : json,
      // While the driver's package is away, nothing says which secrets are still wanted.
      config_secrets: schema ? sealed : earlier,
    };
    return { stored, channels: this.drivers.channels(pluginId, this.reveal(stored), driver) };
  }

  /** None if the config has become invalid, as under a new version of its driver. */
  channelsOf(instance: StoredConfig & { plugin_id: string }): Channel[] {
    const driver = this.drivers.get(instance.plugin_id);
    const config = driver && parseConfig(driver, this.reveal(instance)).data;
    return config ? driver.channels(config) : [];
  }

  /** The whole config, for an agent only. */
  reveal({ config_json, config_secrets }: StoredConfig): string | null {
    if (!config_json || !config_secrets) return config_json;
    const config: unknown = JSON.parse(config_json);
    for (const [path, value] of this.open(config_secrets)) {
      const parent = path
        .slice(0, -1)
        .reduce((part, key) => (isContainer(part) && Object.hasOwn(part, key) ? part[key] : undefined), config);
      if (isContainer(parent)) parent[path[path.length - 1]] = value;
    }
    return JSON.stringify(config);
  }

  secretNames({ config_secrets }: StoredConfig): string[] {
    return this.open(config_secrets).map(([path]) => path.join('.'));
  }

  supports(pluginId: string, probe: string): boolean {
    const driver = this.drivers.get(pluginId);
    const probes = driver && configSchemaOf(driver)['x-probes'];
    return Array.isArray(probes) && probes.includes(probe);
  }

  /** Secrets from under another SECRET_KEY count as not set, so that they stop no other instance and can be entered again. */
  private open(sealed: string | null): Secret[] {
    try {
      return sealed ? (JSON.parse(this.box.open(PURPOSE, sealed)) as Secret[]) : [];
    } catch (error) {
      if (error instanceof UnreadableSecret) return [];
      throw error;
    }
  }
}
