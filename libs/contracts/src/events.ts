import { z } from 'zod';
import { Id, name, text } from './common';

export const EventType = z.enum(['sensor', 'actuator', 'range', 'cmd_button', 'cmd_opened', 'cmd_closed']);
export type EventType = z.infer<typeof EventType>;

export const EVENT_NAME_LENGTH = 512;

const EventFields = z.object({
  name: name(EVENT_NAME_LENGTH),
  type: EventType,
  unit: text(0, 255),
  min_value: z.number(),
  max_value: z.number(),
  group: text(0, 255).nullable().describe('A path such as "Lab 2/Reactor"'),
  tags: z.array(name(100)).max(50),
  retention_days: z.number().min(0).max(36_500).nullable().describe('Null follows the global setting; 0 keeps all'),
});

export const EventCreate = EventFields.partial({ group: true, tags: true, retention_days: true })
  .extend({ push: z.boolean().default(false).describe('Links the event to the push plugin, so scripts can write') })
  .meta({ id: 'EventCreate' });
export type EventCreate = z.infer<typeof EventCreate>;

export const EventUpdate = EventFields.partial().meta({ id: 'EventUpdate' });
export type EventUpdate = z.infer<typeof EventUpdate>;

/** A measured or controlled channel. */
export const LabEvent = EventFields.extend({ public_id: Id, user_public_id: Id.nullable() }).meta({ id: 'Event' });
export type LabEvent = z.infer<typeof LabEvent>;
