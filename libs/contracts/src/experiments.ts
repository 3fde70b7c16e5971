import { z } from 'zod';
import { Id, isStorable, ListQuery, name, text, Time } from './common';
import { Statistics } from './datapoints';
import { StoredTimeInput } from './time';

const Metadata = z
  .record(z.string(), z.union([text(0, 2000), z.number(), z.boolean(), z.null()]))
  .refine((value) => Object.keys(value).length <= 100, 'Must have at most 100 entries')
  .refine((value) => Object.keys(value).every(isStorable), 'Keys must be valid Unicode text without NUL characters');

const ExperimentFields = z.object({
  name: name(),
  description: text(0, 10_000).nullable(),
  metadata: Metadata,
  event_public_ids: z.array(Id).min(1).max(10_000).nullable().describe('Null means every event'),
  started_on: StoredTimeInput,
  stopped_on: StoredTimeInput.nullable(),
});

export const ExperimentUpdate = ExperimentFields.partial().meta({ id: 'ExperimentUpdate' });
export type ExperimentUpdate = z.infer<typeof ExperimentUpdate>;

export const ExperimentCreate = ExperimentFields.partial().extend({ name: name() }).meta({ id: 'ExperimentCreate' });
export type ExperimentCreate = z.infer<typeof ExperimentCreate>;

export const Experiment = ExperimentFields.extend({
  public_id: Id,
  started_on: Time,
  stopped_on: Time.nullable(),
  user_public_id: Id.nullable(),
}).meta({ id: 'Experiment' });
export type Experiment = z.infer<typeof Experiment>;

export const ExperimentQuery = ListQuery.extend({ running: z.stringbool().optional() });
export type ExperimentQuery = z.infer<typeof ExperimentQuery>;

export const NoteCreate = z
  .object({ text: name(2000), time: StoredTimeInput.optional().describe('Defaults to now') })
  .meta({ id: 'NoteCreate' });
export type NoteCreate = z.infer<typeof NoteCreate>;

export const Note = z
  .object({ public_id: Id, text: z.string(), time: Time, user_public_id: Id.nullable() })
  .meta({ id: 'Note' });
export type Note = z.infer<typeof Note>;

export const ExperimentSummary = z
  .object({
    duration_seconds: z.number(),
    samples: z.int(),
    events: z
      .array(Statistics.extend({ event_public_id: Id, name: z.string(), unit: z.string() }))
      .describe('The events that have samples in the experiment'),
  })
  .meta({ id: 'ExperimentSummary' });
export type ExperimentSummary = z.infer<typeof ExperimentSummary>;
