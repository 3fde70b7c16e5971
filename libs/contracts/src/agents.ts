import { z } from 'zod';
import { Created, Id, name, text, Time } from './common';
import { InstanceStatus } from './plugins';

export const AGENT_PATH = '/ws/agent';
/** In an agent's data folder. */
export const AGENT_CONFIGURATION_FILE = 'configuration.json';
export const AGENT_MESSAGE_LENGTH = 1000;

/** The longest that an agent waits for one call into a driver. */
export const DRIVER_TIMEOUT_MS = 5000;

export const AgentSentence = text(1, AGENT_MESSAGE_LENGTH);

/** An instance that the agent is to run. */
export const Assignment = z.object({
  id: Id,
  plugin_id: z.string(),
  demo_mode: z.boolean(),
  config_json: z.string().nullable(),
  mappings: z.array(z.object({ channel_id: z.string(), event_id: Id })),
});
export type Assignment = z.infer<typeof Assignment>;

/** Samples name their event at the source, so that editing a mapping never redirects those still in the spool. */
export const AgentSeries = z
  .object({ event_id: z.guid(), times: z.array(z.int()), values: z.array(z.number()) })
  .refine(({ times, values }) => times.length === values.length, 'Must hold as many times as values');
export type AgentSeries = z.infer<typeof AgentSeries>;

export const InstanceReport = z.object({
  id: z.guid(),
  status: InstanceStatus,
  error_message: AgentSentence.nullable(),
});
export type InstanceReport = z.infer<typeof InstanceReport>;

export const AgentStatus = z.object({
  instances: z.array(InstanceReport),
  version: text(1, 100),
  spooled_samples: z.int().min(0),
  lost_samples: z.int().min(0),
  clock_offset_ms: z.number(),
});
export type AgentStatus = z.infer<typeof AgentStatus>;

export const AgentFields = z.object({ name: name() }).meta({ id: 'AgentFields' });
export type AgentFields = z.infer<typeof AgentFields>;

export const AgentInfo = z
  .object({
    public_id: Id,
    name: z.string(),
    local: z.boolean().describe("The server's own agent, which an instance names with a null"),
    online: z.boolean(),
    last_seen_at: Time.nullable(),
    version: z.string().nullable(),
    spooled_samples: z.int().describe('Waiting on its disk when it was last seen'),
    lost_samples: z.int().describe('Given up because its spool was full or could not be written'),
    clock_offset_ms: z
      .number()
      .nullable()
      .describe("How far its clock is ahead of the server's. Samples are corrected"),
    instance_count: z.int(),
    created_on: Time,
  })
  .meta({ id: 'AgentInfo' });
export type AgentInfo = z.infer<typeof AgentInfo>;

export const AgentToken = Created.extend({ token: z.string().describe('Shown only this once') }).meta({
  id: 'AgentToken',
});
export type AgentToken = z.infer<typeof AgentToken>;
