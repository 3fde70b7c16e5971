import { z } from 'zod';
import { Id, PageQuery, text, Time } from './common';
import { WebhookEventType } from './webhook-events';

export const PresetId = z.enum(['slack', 'teams', 'discord', 'ntfy', 'pagerduty', 'opsgenie', 'jira', 'email']);
export type PresetId = z.infer<typeof PresetId>;

export const SignatureScheme = z.enum(['timestamp', 'body']);
export type SignatureScheme = z.infer<typeof SignatureScheme>;

export const BodyFormat = z.enum(['json', 'text', 'form', 'xml']);
export type BodyFormat = z.infer<typeof BodyFormat>;

export const DeliveryStatus = z.enum(['pending', 'delivered', 'failed', 'dead_letter']);
export type DeliveryStatus = z.infer<typeof DeliveryStatus>;

const HeaderName = z.string().regex(/^[\w!#$%&'*+.^`|~-]{1,100}$/, 'Must be a header name, such as X-Api-Key');
const HeaderValue = z
  .string()
  .max(4096)
  .regex(/^[\t\x20-\x7e]*$/, 'Must be one line of ASCII text');

const WebhookFields = z.object({
  url: text(1, 2048).describe('An http:// or https:// address, or mailto: and a comma list of recipients'),
  name: text(0, 255).nullable(),
  secret: text(0, 1024).nullable().describe('Signs each request. Null or an empty text removes it'),
  signature_scheme: SignatureScheme.describe('Whether X-Webhook-Signature covers "{timestamp}.{body}" or the body'),
  events: z.array(WebhookEventType).min(1, 'Must name at least one event type').max(100),
  enabled: z.boolean(),
  headers: z
    .record(HeaderName, HeaderValue.nullable())
    .refine((headers) => Object.keys(headers).length <= 20, 'Must have at most 20 entries')
    .describe('Replaces all headers. A null value keeps the stored value of that header'),
  preset: PresetId.nullable().describe('Shapes the request for a known service'),
  preset_options: z
    .record(text(1, 100), text(0, 1024))
    .describe("Values for the preset's fields. A field that is left out keeps its stored value"),
  template: text(0, 20_000).nullable().describe("Liquid. The whole body, or with a preset the message's text"),
  body_format: BodyFormat.describe('How a template without a preset escapes values, and its Content-Type'),
  rule_public_ids: z
    .array(Id)
    .max(10_000)
    .nullable()
    .describe('Keeps the notices of these rules, and those of no rule. Null or an empty list means every rule'),
});

export const WebhookUpdate = WebhookFields.partial().meta({ id: 'WebhookUpdate' });
export type WebhookUpdate = z.infer<typeof WebhookUpdate>;

export const WebhookCreate = WebhookFields.partial()
  .extend({ url: WebhookFields.shape.url, events: WebhookFields.shape.events })
  .meta({ id: 'WebhookCreate' });
export type WebhookCreate = z.infer<typeof WebhookCreate>;

export const Webhook = WebhookFields.omit({ secret: true, headers: true })
  .extend({
    public_id: Id,
    has_secret: z.boolean(),
    header_names: z.array(z.string()),
    preset_options: z.record(z.string(), z.string()).describe('Without the secret fields'),
    disabled_reason: z.string().nullable().describe('Set when the server disabled the webhook'),
    waiting: z.int().describe('Deliveries that are pending or will be tried again'),
    dead_letters: z.int(),
    last_status: DeliveryStatus.nullable().describe('Of the delivery that was attempted last'),
    last_error: z.string().nullable(),
    last_attempt_on: Time.nullable(),
    created_on: Time,
    user_public_id: Id.nullable(),
  })
  .meta({ id: 'Webhook' });
export type Webhook = z.infer<typeof Webhook>;

export const Delivery = z
  .object({
    public_id: Id,
    webhook_public_id: Id,
    event_type: WebhookEventType,
    status: DeliveryStatus.describe('A failed delivery is tried again; a dead letter only when asked'),
    attempts: z.int(),
    last_error: z.string().nullable(),
    response_code: z.int().nullable(),
    payload: z.record(z.string(), z.unknown()).describe('The notice, before any preset or template'),
    created_on: Time,
    delivered_on: Time.nullable(),
    next_attempt_on: Time.nullable(),
  })
  .meta({ id: 'Delivery' });
export type Delivery = z.infer<typeof Delivery>;

export const DeliveryQuery = PageQuery.extend({ status: DeliveryStatus.optional() });
export type DeliveryQuery = z.infer<typeof DeliveryQuery>;

export const WebhookConfig = z
  .object({ paused: z.boolean().describe('While paused, deliveries wait and none is dropped') })
  .meta({ id: 'WebhookConfig' });
export type WebhookConfig = z.infer<typeof WebhookConfig>;

export const PresetField = z.object({
  name: z.string().describe('The key in preset_options'),
  label: z.string(),
  help: z.string(),
  secret: z.boolean().describe('Never read back'),
  default: z.string().nullable().describe('A field without a default is required'),
});
export type PresetField = z.infer<typeof PresetField>;

export const WebhookPreset = z
  .object({
    id: PresetId,
    name: z.string(),
    url_label: z.string(),
    url_help: z.string(),
    url_example: z.string(),
    default_url: z.string().nullable().describe('Where the service has one address for everyone'),
    fields: z.array(PresetField),
    events: z.array(WebhookEventType).describe('The event types that suit the service'),
    unavailable: z.string().nullable().describe('Why this server cannot use the preset'),
  })
  .meta({ id: 'WebhookPreset' });
export type WebhookPreset = z.infer<typeof WebhookPreset>;

const event_type = WebhookEventType.optional().describe('The kind of example notice');

export const WebhookPreviewRequest = WebhookFields.pick({
  url: true,
  preset: true,
  preset_options: true,
  template: true,
  body_format: true,
})
  .partial()
  .extend({ event_type })
  .meta({ id: 'WebhookPreviewRequest' });
export type WebhookPreviewRequest = z.infer<typeof WebhookPreviewRequest>;

export const WebhookPreview = z
  .object({
    content_type: z.string(),
    body: z.string(),
    variables: z.record(z.string(), z.unknown()).describe('What a template can use for this event type'),
  })
  .meta({ id: 'WebhookPreview' });
export type WebhookPreview = z.infer<typeof WebhookPreview>;

export const WebhookTestRequest = z.object({ event_type }).meta({ id: 'WebhookTestRequest' });
export type WebhookTestRequest = z.infer<typeof WebhookTestRequest>;
