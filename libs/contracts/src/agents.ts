import { z } from 'zod';
import { Id, text } from './common';
import { InstanceStatus } from './plugins';

export const AGENT_PATH = '/ws/agent';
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
  .object({ instance_id: Id, event_id: Id, times: z.array(z.int()), values: z.array(z.number()) })
  .refine(({ times, values }) => times.length === values.length, 'Must hold as many times as values');
export type AgentSeries = z.infer<typeof AgentSeries>;

export const InstanceReport = z.object({
  id: z.guid(),
  status: InstanceStatus,
  error_message: AgentSentence.nullable(),
});
export type InstanceReport = z.infer<typeof InstanceReport>;
