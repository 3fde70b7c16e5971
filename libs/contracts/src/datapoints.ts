import { z } from 'zod';
import { Id, PageQuery, Status, Time } from './common';
import { BoundInput, END_BEFORE_START, endsAfterStart, MICROS_PER_SECOND, StoredTimeInput } from './time';

export const MAX_BATCH_POINTS = 10_000;
export const MAX_BATCH_BYTES = 4 * 1024 * 1024;
export const MAX_ROLLUP_BUCKETS = 10_000;

export const DatapointCreate = z
  .object({
    event_public_id: Id,
    value: z.number('Must be a finite number'),
    timestamp: StoredTimeInput.nullish().describe("Defaults to the server's time"),
  })
  .meta({ id: 'DatapointCreate' });
export type DatapointCreate = z.infer<typeof DatapointCreate>;

/** The points stay unchecked here, because a bad one must not refuse its neighbours. */
export const DatapointBatch = z
  .object({
    datapoints: z
      .array(z.unknown().describe('As DatapointCreate: event_public_id, value and an optional timestamp'))
      .max(MAX_BATCH_POINTS, `Must hold at most ${MAX_BATCH_POINTS} points`),
  })
  .meta({ id: 'DatapointBatch' });
export type DatapointBatch = z.infer<typeof DatapointBatch>;

export const Rejection = z.object({ index: z.int(), reason: z.string() });
export type Rejection = z.infer<typeof Rejection>;

export const BatchOutcome = z.object({ accepted: z.int(), rejected: z.int(), errors: z.array(Rejection) });
export type BatchOutcome = z.infer<typeof BatchOutcome>;

export const BatchReply = Status.extend(BatchOutcome.shape).meta({ id: 'BatchReply' });
export type BatchReply = z.infer<typeof BatchReply>;

export const Datapoint = z
  .object({
    public_id: Id,
    value: z.number(),
    timestamp: Time,
    event_public_id: Id,
    experiment_public_id: Id.nullable(),
  })
  .meta({ id: 'Datapoint' });
export type Datapoint = z.infer<typeof Datapoint>;

export const DatapointQuery = PageQuery.extend({
  event_public_id: Id.optional(),
  start: BoundInput.optional(),
  end: BoundInput.optional(),
}).refine(endsAfterStart, END_BEFORE_START);
export type DatapointQuery = z.infer<typeof DatapointQuery>;

const EventIds = z.array(Id).min(1).max(20);

export const SeriesRequest = z
  .object({
    event_public_ids: EventIds,
    minutes: z.int().min(1).max(14_400).default(60).describe('The span, where start is not given'),
    max_points: z.int().min(10).max(2000).default(500),
    start: BoundInput.optional(),
    end: BoundInput.optional(),
  })
  .refine(endsAfterStart, END_BEFORE_START)
  .meta({ id: 'SeriesRequest' });
export type SeriesRequest = z.infer<typeof SeriesRequest>;

export const SeriesReply = z.record(Id, z.array(Datapoint)).meta({ id: 'SeriesReply' });
export type SeriesReply = z.infer<typeof SeriesReply>;

export const RollupRequest = z
  .object({
    event_public_ids: EventIds,
    start: StoredTimeInput,
    end: BoundInput,
    interval_seconds: z.number().min(1e-6).max(8e9),
  })
  .refine(endsAfterStart, END_BEFORE_START)
  .refine((body) => !((body.end - body.start) / (body.interval_seconds * MICROS_PER_SECOND) > MAX_ROLLUP_BUCKETS), {
    path: ['interval_seconds'],
    message: `Must be long enough to give at most ${MAX_ROLLUP_BUCKETS} buckets`,
  })
  .meta({ id: 'RollupRequest' });
export type RollupRequest = z.infer<typeof RollupRequest>;

export const Statistics = z.object({
  count: z.int(),
  min: z.number(),
  max: z.number(),
  mean: z.number(),
  sum: z.number(),
});
export type Statistics = z.infer<typeof Statistics>;

export const RollupBucket = Statistics.extend({ start: Time }).meta({ id: 'RollupBucket' });
export type RollupBucket = z.infer<typeof RollupBucket>;

export const RollupReply = z.record(Id, z.array(RollupBucket)).meta({ id: 'RollupReply' });
export type RollupReply = z.infer<typeof RollupReply>;

export const ExportQuery = z
  .object({
    event_public_ids: z
      .string()
      .min(1)
      .describe('Separated by commas')
      .transform((ids) => ids.split(',')),
    start: BoundInput.optional(),
    end: BoundInput.optional(),
  })
  .refine(endsAfterStart, END_BEFORE_START);
export type ExportQuery = z.infer<typeof ExportQuery>;
