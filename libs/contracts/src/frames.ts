import { z } from 'zod';
import { Id } from './common';
import { BatchOutcome, Datapoint, DatapointBatch, SeriesReply, SeriesRequest } from './datapoints';

export const POLICY_VIOLATION = 1008;
export const TRY_AGAIN_LATER = 1013;

const FrameId = z.union([z.string().max(255), z.number()]);

const ErrorFrame = z.object({
  type: z.literal('error'),
  message: z.string(),
  id: FrameId.optional(),
  seq: FrameId.optional(),
});

/** Sent to /ws/controller/telemetry. */
export const TelemetryFrame = DatapointBatch.extend({ seq: FrameId.optional() });
export type TelemetryFrame = z.infer<typeof TelemetryFrame>;

export const TelemetryReply = z.discriminatedUnion('type', [
  BatchOutcome.extend({ type: z.literal('ack'), seq: FrameId }),
  ErrorFrame,
]);
export type TelemetryReply = z.infer<typeof TelemetryReply>;

export const Topic = z.enum(['alarms', 'commands', 'devices', 'experiments', 'logs', 'ota', 'locations']);
export type Topic = z.infer<typeof Topic>;

/** Sent to /ws/datapoints/stream. */
export const StreamRequest = z.discriminatedUnion('type', [
  z.object({ type: z.literal('ping') }),
  z.object({
    type: z.enum(['subscribe', 'unsubscribe']),
    id: FrameId.optional(),
    event_public_ids: z.array(Id).max(10_000).optional(),
    topics: z.array(Topic).max(Topic.options.length).optional(),
  }),
  z.object({ type: z.literal('get'), id: FrameId.optional(), event_public_ids: z.array(Id).max(10_000).optional() }),
  SeriesRequest.safeExtend({ type: z.literal('history'), id: FrameId.optional() }),
]);
export type StreamRequest = z.infer<typeof StreamRequest>;

export const LivePoint = Datapoint.omit({ public_id: true });
export type LivePoint = z.infer<typeof LivePoint>;

/** Something that happened, pushed to the readers that subscribed to its topic. */
export const Notice = z.object({ topic: Topic, action: z.string(), public_id: Id, message: z.string().optional() });
export type Notice = z.infer<typeof Notice>;

export const StreamFrame = z.discriminatedUnion('type', [
  z.object({ type: z.literal('connected'), message: z.string() }),
  z.object({ type: z.literal('pong') }),
  z.object({ type: z.enum(['subscribed', 'unsubscribed']), id: FrameId.optional() }),
  z.object({ type: z.literal('datapoints_batch'), datapoints: z.array(LivePoint) }),
  z.object({ type: z.literal('get'), id: FrameId.optional(), datapoints: z.array(Datapoint) }),
  z.object({ type: z.literal('history'), id: FrameId.optional(), series: SeriesReply }),
  Notice.extend({ type: z.literal('notice') }),
  ErrorFrame,
]);
export type StreamFrame = z.infer<typeof StreamFrame>;
