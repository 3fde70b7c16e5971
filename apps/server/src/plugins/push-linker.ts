import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { InstanceCreate } from '@labwatch/contracts';
import type { EventEntity } from '../events/event.entity';
import { EventsService } from '../events/events.service';
import { takeTurn } from '../platform/database/locks';
import { InstanceEntity } from './instance.entity';
import { PluginsService } from './plugins.service';

/** Fixed, so that the built-in instance is found after a rename and among a user's own push instances. */
const PUSH_INSTANCE_ID = '00000000-0000-4000-8000-000000000001';

/** Maps events that scripts write to onto the built-in push instance. */
@Injectable()
export class PushLinker implements OnModuleInit {
  constructor(
    private readonly events: EventsService,
    private readonly plugins: PluginsService,
  ) {}

  onModuleInit(): void {
    this.events.onPushRequested((manager, events) => this.link(manager, events));
  }

  private async link(manager: EntityManager, events: EventEntity[]): Promise<void> {
    if (events.length === 0) return;
    await this.ensureInstance(manager);
    await manager.query(
      `INSERT INTO channel_mappings (instance_id, channel_id, channel_name, direction, unit, event_id, made_for_event_id)
       SELECT $1, id::text, left(name, 255), 'input', unit, id, id FROM events WHERE id = ANY($2) ORDER BY key
       ON CONFLICT DO NOTHING`,
      [PUSH_INSTANCE_ID, events.map(({ id }) => id)],
    );
  }

  private async ensureInstance(manager: EntityManager): Promise<void> {
    const exists = (): Promise<boolean> => manager.existsBy(InstanceEntity, { id: PUSH_INSTANCE_ID });
    if (await exists()) return;
    await takeTurn(manager, 'push instance');
    if (await exists()) return;
    const body = InstanceCreate.parse({
      plugin_id: 'push',
      instance_name: await this.plugins.freeName(manager, 'Push'),
    });
    await this.plugins.insert(manager, null, { ...body, id: PUSH_INSTANCE_ID });
  }
}
