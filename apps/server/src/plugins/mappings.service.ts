import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import type { ChannelMapping, Created, MappingCreate, MappingUpdate, Status } from '@labwatch/contracts';
import { EventCatalog } from '../events/event-catalog';
import { findOr404, updateSent } from '../platform/database/records';
import { created, done } from '../platform/http/replies';
import { Notices } from '../platform/notices/notices';
import { MappingEntity } from './mapping.entity';
import { PluginsService } from './plugins.service';

@Injectable()
export class MappingsService {
  constructor(
    @InjectRepository(MappingEntity) private readonly mappings: Repository<MappingEntity>,
    private readonly plugins: PluginsService,
    private readonly catalog: EventCatalog,
    private readonly notices: Notices,
  ) {}

  async list(instanceId: string): Promise<ChannelMapping[]> {
    return (await this.plugins.get(instanceId)).channel_mappings;
  }

  async create(instance_id: string, { event_public_id: event_id = null, ...fields }: MappingCreate): Promise<Created> {
    await this.plugins.require(instance_id);
    await this.requireEvent(event_id);
    const { id } = await this.mappings.save(this.mappings.create({ ...fields, instance_id, event_id }));
    await this.notices.changed('plugins');
    return created('Channel mapping', id);
  }

  async update(
    instanceId: string,
    id: string,
    { event_public_id: event_id, ...fields }: MappingUpdate,
  ): Promise<Status> {
    const mapping = await this.require(instanceId, id);
    await this.requireEvent(event_id);
    const redirected = event_id !== undefined && event_id !== mapping.event_id;
    await updateSent(this.mappings, id, { ...fields, ...(redirected && { event_id, made_for_event_id: null }) });
    await this.notices.changed('plugins');
    return done('Channel mapping updated.');
  }

  async delete(instanceId: string, id: string): Promise<Status> {
    await this.require(instanceId, id);
    await this.mappings.delete(id);
    await this.notices.changed('plugins');
    return done('Channel mapping deleted.');
  }

  private async require(instance_id: string, id: string): Promise<MappingEntity> {
    await this.plugins.require(instance_id);
    return findOr404(this.mappings, 'channel mapping', id, { instance_id });
  }

  private async requireEvent(id: string | null | undefined): Promise<void> {
    if (typeof id === 'string') (await this.catalog.get()).require(id);
  }
}
