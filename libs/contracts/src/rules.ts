import { z } from 'zod';
import { Id, ListQuery, name, Time, type FieldError } from './common';
import { BoundInput, END_BEFORE_START, endsAfterStart } from './time';
import { WebhookEventType } from './webhook-events';

export const Operator = z.enum(['gt', 'lt', 'gte', 'lte', 'eq', 'between', 'not_between', 'no_data']);
export type Operator = z.infer<typeof Operator>;

export const Severity = z.enum(['info', 'warning', 'error', 'critical']);
export type Severity = z.infer<typeof Severity>;

export const ActionType = z.enum(['log', 'webhook', 'command']);
export type ActionType = z.infer<typeof ActionType>;

const Seconds = z.number().min(0).max(1e9);

const ConditionFields = z.object({
  event_public_id: Id,
  operator: Operator,
  threshold: z.number().describe('For no_data, the seconds of silence'),
  threshold_high: z.number().nullable().describe('The upper end for between and not_between'),
  deadband: z.number().min(0).describe('How far past the threshold the value must return for the alarm to clear'),
  for_seconds: Seconds.describe('How long the condition must hold, by sample time'),
  clear_seconds: Seconds.describe('How long the value must be back to normal, by sample time'),
  cooldown_seconds: Seconds.describe('The least time between two actions, by the wall clock'),
});
export type Condition = Omit<z.infer<typeof ConditionFields>, 'event_public_id'>;

const RuleFields = ConditionFields.extend({
  name: name(),
  severity: Severity,
  action_type: ActionType,
  webhook_event_type: WebhookEventType,
  command_event_public_id: Id.nullable().describe('The output that the command action holds while the alarm stands'),
  command_value: z.number().nullable(),
  enabled: z.boolean(),
});
const { shape } = RuleFields;

const ConditionDraft = ConditionFields.extend({
  threshold_high: shape.threshold_high.default(null),
  deadband: shape.deadband.default(0),
  for_seconds: shape.for_seconds.default(0),
  clear_seconds: shape.clear_seconds.default(0),
  cooldown_seconds: shape.cooldown_seconds.default(60),
});

/** WebMACS's clients send null for the default. */
const EventTypeInput = WebhookEventType.nullable().transform((type) => type ?? 'sensor.threshold_exceeded');

export const RuleCreate = RuleFields.extend({
  ...ConditionDraft.shape,
  severity: Severity.default('warning'),
  webhook_event_type: EventTypeInput.prefault(null),
  command_event_public_id: shape.command_event_public_id.default(null),
  command_value: shape.command_value.default(null),
  enabled: shape.enabled.default(true),
}).meta({ id: 'RuleCreate' });
export type RuleCreate = z.infer<typeof RuleCreate>;

export const RuleUpdate = RuleFields.extend({ webhook_event_type: EventTypeInput })
  .partial()
  .meta({ id: 'RuleUpdate' });
export type RuleUpdate = z.infer<typeof RuleUpdate>;

export const Rule = RuleFields.extend({
  public_id: Id,
  last_triggered_at: Time.nullable(),
  created_on: Time,
  user_public_id: Id.nullable(),
}).meta({ id: 'Rule' });
export type Rule = z.infer<typeof Rule>;

export const RuleQuery = ListQuery.extend({ event_public_id: Id.optional() });
export type RuleQuery = z.infer<typeof RuleQuery>;

/** What anyone may know of an enabled rule, to draw it on a chart. */
export const Threshold = Rule.pick({
  public_id: true,
  name: true,
  event_public_id: true,
  operator: true,
  threshold: true,
  threshold_high: true,
  severity: true,
}).meta({ id: 'Threshold' });
export type Threshold = z.infer<typeof Threshold>;

/** Checks the fields that depend on each other. An update is checked together with what is stored. */
export function conditionFault({ operator, threshold, threshold_high, deadband }: Condition): FieldError | null {
  if (operator === 'no_data' && !(threshold > 0 && threshold <= 1e9)) {
    return { path: 'threshold', message: 'Must be the seconds of silence, above 0' };
  }
  if (operator !== 'between' && operator !== 'not_between') return null;
  if (threshold_high === null || threshold_high < threshold) {
    return { path: 'threshold_high', message: `Must be given for ${operator}, and not be below threshold` };
  }
  if (operator === 'not_between' && 2 * deadband > threshold_high - threshold) {
    return { path: 'deadband', message: 'Must be at most half of the band, or the alarm could never clear' };
  }
  return null;
}

export const PreviewRequest = ConditionDraft.extend({
  start: BoundInput.optional().describe('Defaults to a day before the end'),
  end: BoundInput.optional(),
})
  .refine(endsAfterStart, END_BEFORE_START)
  .meta({ id: 'PreviewRequest' });
export type PreviewRequest = z.infer<typeof PreviewRequest>;

export const MAX_PREVIEW_ITEMS = 1000;

export const Preview = z
  .object({
    samples: z.int(),
    checked_until: Time.describe('Before the end where the range held too many samples'),
    firing_count: z.int(),
    alarm_count: z.int(),
    firings: z.array(z.object({ time: Time, value: z.number().nullable() })).describe(`The first ${MAX_PREVIEW_ITEMS}`),
    alarms: z
      .array(z.object({ raised_at: Time, cleared_at: Time.nullable(), value: z.number().nullable() }))
      .describe(`The first ${MAX_PREVIEW_ITEMS}`),
  })
  .meta({ id: 'Preview' });
export type Preview = z.infer<typeof Preview>;
