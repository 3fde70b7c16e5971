import { z } from 'zod';
import { Id, ListQuery, Time } from './common';
import { Operator, Severity } from './rules';
import { BoundInput } from './time';

export const AlarmState = z.enum(['active', 'acknowledged', 'cleared', 'closed']);
export type AlarmState = z.infer<typeof AlarmState>;

/** The rule's name and condition are as they were when the alarm was raised. Its rule or event may be gone. */
export const Alarm = z
  .object({
    public_id: Id,
    rule_public_id: Id,
    rule_name: z.string(),
    event_public_id: Id,
    operator: Operator,
    threshold: z.number(),
    threshold_high: z.number().nullable(),
    severity: Severity,
    state: AlarmState.describe('cleared: back to normal, but not yet acknowledged'),
    value: z.number().nullable().describe('The value that raised it; null for silence'),
    raised_at: Time,
    cleared_at: Time.nullable(),
    acknowledged_at: Time.nullable(),
    acknowledged_by: z.string().nullable().describe('A username'),
    shelved_until: Time.nullable(),
  })
  .meta({ id: 'Alarm' });
export type Alarm = z.infer<typeof Alarm>;

export const AlarmQuery = ListQuery.extend({
  state: z
    .enum([...AlarmState.options, 'open'])
    .optional()
    .describe('open: any but closed'),
  severity: Severity.optional(),
  rule_public_id: Id.optional(),
  event_public_id: Id.optional(),
  start: BoundInput.optional().describe('With end, keeps the alarms that stood at some time in the range'),
  end: BoundInput.optional(),
});
export type AlarmQuery = z.infer<typeof AlarmQuery>;

export const AlarmSummary = z
  .object({
    active: z.int(),
    acknowledged: z.int(),
    cleared: z.int(),
    shelved: z.int().describe('How many of those are shelved'),
    by_severity: z.record(Severity, z.int()).describe('The active and acknowledged alarms'),
  })
  .meta({ id: 'AlarmSummary' });
export type AlarmSummary = z.infer<typeof AlarmSummary>;

export const ShelveRequest = z
  .object({
    seconds: z
      .number()
      .positive()
      .max(30 * 86_400, 'Must be at most 30 days'),
  })
  .meta({ id: 'ShelveRequest' });
export type ShelveRequest = z.infer<typeof ShelveRequest>;
