import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { InstanceCreate, type Created } from '@labwatch/contracts';
import { DashboardEntity } from '../dashboards/dashboard.entity';
import { DashboardsService } from '../dashboards/dashboards.service';
import { Config } from '../platform/config/config';
import { takeTurn } from '../platform/database/locks';
import { StoredValues } from '../platform/database/stored-values';
import { done } from '../platform/http/replies';
import { InstanceEntity } from '../plugins/instance.entity';
import { MappingEntity } from '../plugins/mapping.entity';
import { PluginsService } from '../plugins/plugins.service';
import { DEMO_PRESET, SYSTEM_PRESET, type Preset } from './presets';

/** Remembered for good, so that a later start does not bring back what a user deleted. */
interface Installed {
  instanceId: string;
  dashboardId: string;
}

@Injectable()
export class ProvisioningService {
  constructor(
    private readonly dataSource: DataSource,
    private readonly plugins: PluginsService,
    private readonly dashboards: DashboardsService,
    private readonly values: StoredValues,
    private readonly config: Config,
  ) {}

  async atStart({ demo }: { demo: boolean }): Promise<void> {
    if (this.config.settings.LOCAL_AGENT) await this.install(SYSTEM_PRESET, 'once');
    if (demo) await this.install(DEMO_PRESET, 'once');
  }

  async addDemo(): Promise<Created> {
    const { dashboardId } = await this.install(DEMO_PRESET, 'where missing');
    return { ...done('The demo rig and its dashboard are ready.'), public_id: dashboardId };
  }

  private async install(preset: Preset, when: 'once' | 'where missing'): Promise<Installed> {
    const key = `provisioned.${preset.pluginId}`;
    const installed = await this.dataSource.transaction(async (manager) => {
      await takeTurn(manager, key);
      const before = await this.values.get<Installed>(key, manager);
      if (before && when === 'once') return before;
      const hasInstance = before && (await manager.existsBy(InstanceEntity, { id: before.instanceId }));
      const hasDashboard = before && (await manager.existsBy(DashboardEntity, { id: before.dashboardId }));
      const instanceId = hasInstance ? before.instanceId : await this.addInstance(manager, preset);
      const dashboardId = hasDashboard ? before.dashboardId : await this.addDashboard(manager, preset, instanceId);
      await this.values.set(key, { instanceId, dashboardId }, manager);
      return { instanceId, dashboardId };
    });
    await this.plugins.announceInsert();
    return installed;
  }

  private async addInstance(manager: EntityManager, { pluginId, instanceName }: Preset): Promise<string> {
    const instance_name = await this.plugins.freeName(manager, instanceName);
    return this.plugins.insert(manager, null, InstanceCreate.parse({ plugin_id: pluginId, instance_name }));
  }

  private async addDashboard(manager: EntityManager, preset: Preset, instance_id: string): Promise<string> {
    const mappings = await manager.findBy(MappingEntity, { instance_id });
    const events = new Map(mappings.map(({ channel_id, event_id }) => [channel_id, event_id]));
    const widgets = preset.widgets.map(([widget_type, title, channels, x, y, w, h]) => {
      const [event_public_id = null, ...event_public_ids] = channels.flatMap((channel) => events.get(channel) ?? []);
      const config_json = event_public_ids.length > 0 ? JSON.stringify({ event_public_ids }) : null;
      return { widget_type, title, event_public_id, x, y, w, h, config_json };
    });
    return this.dashboards.insert(manager, null, { name: preset.dashboardName, is_global: true, widgets });
  }
}
