import { z } from 'zod';
import { Id, text } from './common';
import { InstanceStatus } from './plugins';

export const AGENT_PATH = '/ws/agent';
export const AGENT_MESSAGE_LENGTH = 1000;

/** The longest that an agent waits for one call into a driver. */
export const DRIVER_TIMEOUT_MS = 5000;

const Sentence = text(1, AGENT_MESSAGE_LENGTH);

/** An instance that the agent is to run. */
export const Assignment = z.object({
  id: Id,
  plugin_id: z.string(),
  demo_mode: z.boolean(),
  config_json: z.string().nullable(),
  mappings: z.array(z.object({ channel_id: z.string(), event_id: Id })),
});
export type Assignment = z.infer<typeof Assignment>;

export const AgentCommand = z.object({
  id: Id,
  instance_id: Id,
  channel_id: z.string(),
  value: z.number(),
  expires_at: z.int().describe('Microseconds since 1970. The write must not begin later'),
});
export type AgentCommand = z.infer<typeof AgentCommand>;

/** Samples name their event at the source, so that editing a mapping never redirects those still in the spool. */
export const AgentSeries = z
  .object({ instance_id: Id, event_id: Id, times: z.array(z.int()), values: z.array(z.number()) })
  .refine(({ times, values }) => times.length === values.length, 'Must hold as many times as values');
export type AgentSeries = z.infer<typeof AgentSeries>;

export const InstanceReport = z.object({ id: z.guid(), status: InstanceStatus, error_message: Sentence.nullable() });
export type InstanceReport = z.infer<typeof InstanceReport>;

export const FrameToAgent = z.discriminatedUnion('type', [
  z.object({ type: z.literal('configure'), instances: z.array(Assignment) }),
  AgentCommand.extend({ type: z.literal('command') }),
  z.object({ type: z.literal('ack'), seq: z.int() }),
  z.object({ type: z.literal('nack'), seq: z.int(), reason: z.string() }),
]);
export type FrameToAgent = z.infer<typeof FrameToAgent>;

export const FrameFromAgent = z.discriminatedUnion('type', [
  z.object({ type: z.literal('samples'), seq: z.int(), series: z.array(AgentSeries) }),
  z.object({ type: z.literal('status'), instances: z.array(InstanceReport), lost_samples: z.int() }),
  z.object({ type: z.literal('result'), id: Id, error: Sentence.nullable() }),
]);
export type FrameFromAgent = z.infer<typeof FrameFromAgent>;
