import { z } from 'zod';
import { Id, jsonText, name, text, Time } from './common';

export const PluginInfo = z
  .object({
    id: z.string(),
    name: z.string(),
    version: z.string(),
    vendor: z.string(),
    description: z.string(),
    url: z.string().nullable(),
    config_schema: z.record(z.string(), z.unknown()).describe('JSON Schema of what config_json holds'),
  })
  .meta({ id: 'PluginInfo' });
export type PluginInfo = z.infer<typeof PluginInfo>;

export const Direction = z.enum(['input', 'output', 'bidirectional']);
export type Direction = z.infer<typeof Direction>;

const MappingFields = z.object({
  channel_id: name(),
  channel_name: name(),
  direction: Direction,
  unit: text(0, 255),
  event_public_id: Id.nullable(),
});

export const MappingCreate = MappingFields.partial({ event_public_id: true }).meta({ id: 'MappingCreate' });
export type MappingCreate = z.infer<typeof MappingCreate>;

export const MappingUpdate = MappingFields.partial().meta({ id: 'MappingUpdate' });
export type MappingUpdate = z.infer<typeof MappingUpdate>;

export const ChannelMapping = MappingFields.extend({ public_id: Id, created_on: Time }).meta({ id: 'ChannelMapping' });
export type ChannelMapping = z.infer<typeof ChannelMapping>;

export const InstanceStatus = z.enum(['inactive', 'connected', 'error', 'demo']);
export type InstanceStatus = z.infer<typeof InstanceStatus>;

const InstanceFields = z.object({
  instance_name: name(),
  demo_mode: z.boolean(),
  enabled: z.boolean(),
  config_json: jsonText(100_000).nullable(),
  agent_public_id: Id.nullable().describe("The agent that runs it. Null is the server's own"),
});

export const InstanceCreate = InstanceFields.extend({
  plugin_id: name(100),
  demo_mode: z.boolean().default(false),
  enabled: z.boolean().default(true),
  auto_create_events: z.boolean().default(true),
  config_json: InstanceFields.shape.config_json.default(null),
  agent_public_id: InstanceFields.shape.agent_public_id.optional(),
}).meta({ id: 'InstanceCreate' });
export type InstanceCreate = z.infer<typeof InstanceCreate>;

export const InstanceUpdate = InstanceFields.partial().meta({ id: 'InstanceUpdate' });
export type InstanceUpdate = z.infer<typeof InstanceUpdate>;

export const PluginInstance = InstanceFields.extend({
  public_id: Id,
  plugin_id: z.string(),
  stored_secrets: z.array(z.string()).describe('The paths of the secrets that are set. config_json leaves them out'),
  status: InstanceStatus,
  error_message: z.string().nullable(),
  created_on: Time,
  updated_on: Time,
  user_public_id: Id.nullable(),
  channel_mappings: z.array(ChannelMapping),
}).meta({ id: 'PluginInstance' });
export type PluginInstance = z.infer<typeof PluginInstance>;

export const PluginPackage = z
  .object({
    public_id: Id,
    package_name: z.string(),
    version: z.string(),
    source: z.enum(['bundled', 'uploaded']),
    plugin_ids: z.array(z.string()),
    file_size_bytes: z.int().nullable(),
    installed_on: Time,
    removable: z.boolean(),
  })
  .meta({ id: 'PluginPackage' });
export type PluginPackage = z.infer<typeof PluginPackage>;
