import { isDeepStrictEqual } from 'node:util';
import { ConflictException, Injectable, UnprocessableEntityException } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { In, Repository, type EntityManager } from 'typeorm';
import type {
  Created,
  InstanceCreate,
  InstanceStatus,
  InstanceUpdate,
  ListQuery,
  Page,
  PluginInstance,
  Status,
} from '@labwatch/contracts';
import type { Channel, Driver } from '@labwatch/plugin-sdk';
import { EventsService } from '../events/events.service';
import { containing, defined, findOr404, findPage, OLDEST_FIRST, updateSent } from '../platform/database/records';
import type { Principal } from '../platform/http/access';
import { explain } from '../platform/http/problems';
import { created, done } from '../platform/http/replies';
import { Notices } from '../platform/notices/notices';
import { agentReference } from './agent-reference';
import { DriverCatalog } from './driver-catalog';
import { InstanceConfigs } from './instance-configs';
import { InstanceEntity, presentInstance } from './instance.entity';
import { MappingEntity } from './mapping.entity';

const EVENT_TYPES = { input: 'sensor', output: 'actuator', bidirectional: 'range' } as const;

const mappingFields = ({
  name,
  direction,
  unit,
}: Channel): Pick<MappingEntity, 'channel_name' | 'direction' | 'unit'> => ({ channel_name: name, direction, unit });

@Injectable()
export class PluginsService {
  constructor(
    @InjectRepository(InstanceEntity) private readonly instances: Repository<InstanceEntity>,
    @InjectRepository(MappingEntity) private readonly mappings: Repository<MappingEntity>,
    private readonly drivers: DriverCatalog,
    private readonly configs: InstanceConfigs,
    private readonly events: EventsService,
    private readonly notices: Notices,
  ) {}

  async list(query: ListQuery): Promise<Page<PluginInstance>> {
    const where = defined({ instance_name: containing(query.q) });
    const page = await findPage(this.instances, query, { where, order: OLDEST_FIRST }, (instance) => instance);
    return { ...page, data: await this.withMappings(page.data) };
  }

  async get(id: string): Promise<PluginInstance> {
    return (await this.withMappings([await this.require(id)]))[0];
  }

  require(id: string): Promise<InstanceEntity> {
    return findOr404(this.instances, 'plugin instance', id);
  }

  async create(actor: Principal, body: InstanceCreate): Promise<Created> {
    await this.drivers.refresh();
    const id = await this.instances.manager.transaction((manager) => this.insert(manager, actor.id, body));
    await this.announceInsert();
    return created('Plugin instance', id);
  }

  /** Stores an instance with its mappings and events in the caller's transaction, and gives its id. */
  async insert(
    manager: EntityManager,
    user_id: string | null,
    body: InstanceCreate & { id?: string },
  ): Promise<string> {
    const { stored, channels } = this.configs.check(body.plugin_id, body.config_json, null);
    const status = this.restingStatus(body.plugin_id, body.enabled);
    const agent_public_id = body.agent_public_id && (await agentReference(manager, body.agent_public_id));
    const instance = await manager.save(
      this.instances.create({ ...body, ...stored, agent_public_id, status, user_id }),
    );
    await this.mapChannels(manager, instance, channels);
    return instance.id;
  }

  /** Follows the commit of an `insert`. */
  async announceInsert(): Promise<void> {
    await Promise.all([this.notices.changed('events'), this.notices.changed('plugins')]);
  }

  /** For an instance that the server makes, whose usual name a user may have taken. */
  async freeName(manager: EntityManager, base: string): Promise<string> {
    let instance_name = base;
    for (let n = 2; await manager.existsBy(InstanceEntity, { instance_name }); n++) instance_name = `${base} ${n}`;
    return instance_name;
  }

  async update(id: string, fields: InstanceUpdate): Promise<Status> {
    fields.agent_public_id &&= await agentReference(this.instances.manager, fields.agent_public_id);
    const { plugin_id, enabled } = await this.require(id);
    const switched = fields.enabled === !enabled;
    const status = switched ? { status: this.restingStatus(plugin_id, !enabled), error_message: null } : {};
    const { config_json, ...others } = fields;
    await this.instances.manager.transaction(async (manager) => {
      // This locks the row, so that two changes of the config cannot lose each other's secrets or mappings.
      await updateSent(manager.getRepository(InstanceEntity), id, { ...others, ...status, updated_on: new Date() });
      if (config_json !== undefined) await this.replaceConfig(manager, id, config_json);
    });
    if (config_json !== undefined) await this.notices.changed('events');
    await this.notices.changed('plugins');
    return done('Plugin instance updated.');
  }

  async delete(id: string): Promise<Status> {
    await this.require(id);
    await this.instances.delete(id);
    await this.notices.changed('plugins');
    return done('Plugin instance deleted. Its events and their samples are kept.');
  }

  /** Moves instances to a driver that the caller's transaction installs. Gives 409 if it refuses their configs. */
  async adopt(manager: EntityManager, driver: Driver): Promise<void> {
    const where = { plugin_id: driver.id };
    const instances = await manager.find(InstanceEntity, {
      where,
      order: OLDEST_FIRST,
      lock: { mode: 'for_no_key_update' },
    });
    const misfits: string[] = [];
    for (const { id, instance_name, config_json } of instances) {
      await this.replaceConfig(manager, id, config_json, driver).catch((error: unknown) => {
        if (!(error instanceof UnprocessableEntityException)) throw error;
        misfits.push(`"${instance_name}" has ${explain(error).detail}`);
      });
    }
    if (misfits.length === 0) return;
    throw new ConflictException(`Version ${driver.version} refuses a config that is in use. ${misfits.join(' ')}`);
  }

  /** Mappings follow what the change adds, alters and removes. Those that a user added or deleted stay so. */
  private async replaceConfig(manager: EntityManager, id: string, json: string | null, driver?: Driver): Promise<void> {
    const instance = await findOr404(manager.getRepository(InstanceEntity), 'plugin instance', id);
    const { plugin_id, config_secrets } = instance;
    const { stored, channels } = this.configs.check(plugin_id, json, config_secrets, driver);
    const before = new Map(this.configs.channelsOf(instance).map((channel) => [channel.id, mappingFields(channel)]));
    await manager.update(InstanceEntity, id, stored);

    const mapped = new Set(
      (await manager.findBy(MappingEntity, { instance_id: id })).map(({ channel_id }) => channel_id),
    );
    await this.mapChannels(
      manager,
      instance,
      channels.filter((channel) => !before.has(channel.id) && !mapped.has(channel.id)),
    );
    for (const [channel_id, fields] of before) {
      const where = { instance_id: id, channel_id };
      const channel = channels.find((each) => each.id === channel_id);
      if (!channel) await manager.delete(MappingEntity, where);
      else if (!isDeepStrictEqual(fields, mappingFields(channel)))
        await manager.update(MappingEntity, where, mappingFields(channel));
    }
  }

  private async mapChannels(manager: EntityManager, instance: InstanceEntity, channels: Channel[]): Promise<void> {
    const wanted = channels.map(({ name, direction, unit, min, max }) => ({
      name: `${instance.instance_name} – ${name}`,
      type: EVENT_TYPES[direction],
      group: instance.instance_name,
      unit,
      min_value: min,
      max_value: max,
      user_id: instance.user_id,
    }));
    const events = instance.auto_create_events ? await this.events.findOrCreate(manager, wanted) : [];
    const eventIds = new Map(events.map(({ name, id }) => [name, id]));
    await manager.save(
      channels.map((channel, index) =>
        this.mappings.create({
          ...mappingFields(channel),
          instance_id: instance.id,
          channel_id: channel.id,
          event_id: eventIds.get(wanted[index].name) ?? null,
        }),
      ),
    );
  }

  /** The status of an instance on which no agent has reported. */
  private restingStatus(pluginId: string, enabled: boolean): InstanceStatus {
    return enabled && this.drivers.isPassive(pluginId) ? 'connected' : 'inactive';
  }

  private async withMappings(instances: InstanceEntity[]): Promise<PluginInstance[]> {
    const where = { instance_id: In(instances.map(({ id }) => id)) };
    const mappings = await this.mappings.find({ where, order: OLDEST_FIRST });
    return instances.map((instance) =>
      presentInstance(
        instance,
        mappings.filter(({ instance_id }) => instance_id === instance.id),
        this.configs.secretNames(instance),
      ),
    );
  }
}
