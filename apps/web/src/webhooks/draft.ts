import type {
  BodyFormat,
  PresetId,
  SignatureScheme,
  Webhook,
  WebhookCreate,
  WebhookEventType,
  WebhookPreset,
} from '@labwatch/contracts';
import { MAILTO } from './labels';

export interface HeaderRow {
  name: string;
  value: string;
  /** The server holds a value, which an empty one keeps. */
  stored: boolean;
}

/** A webhook as its form holds it. */
export interface Draft {
  name: string;
  preset: PresetId | '';
  /** For e-mail, `mailto:` may be left out. */
  url: string;
  preset_options: Record<string, string>;
  events: WebhookEventType[];
  rule_public_ids: string[];
  /** Empty keeps the stored secret, and null removes it. */
  secret: string | null;
  signature_scheme: SignatureScheme;
  headers: HeaderRow[];
  template: string;
  body_format: BodyFormat;
  enabled: boolean;
}

export const DEFAULT_EVENTS: WebhookEventType[] = ['alarm.raised', 'alarm.cleared'];

export const newDraft = (events = DEFAULT_EVENTS): Draft => ({
  name: '',
  preset: '',
  url: '',
  preset_options: {},
  events,
  rule_public_ids: [],
  secret: '',
  signature_scheme: 'timestamp',
  headers: [],
  template: '',
  body_format: 'json',
  enabled: true,
});

/** A value for each of a preset's fields. */
export const optionsFor = (preset?: WebhookPreset, stored: Record<string, string> = {}): Record<string, string> =>
  Object.fromEntries((preset?.fields ?? []).map((field) => [field.name, stored[field.name] ?? field.default ?? '']));

export function draftOf(webhook: Webhook, presets: WebhookPreset[]): Draft {
  const { url, events, signature_scheme, body_format, enabled } = webhook;
  const preset = MAILTO.test(url) ? 'email' : (webhook.preset ?? '');
  return {
    name: webhook.name ?? '',
    preset,
    url,
    preset_options: optionsFor(
      presets.find(({ id }) => id === preset),
      webhook.preset_options,
    ),
    events,
    rule_public_ids: webhook.rule_public_ids ?? [],
    secret: '',
    signature_scheme,
    headers: webhook.header_names.map((name) => ({ name, value: '', stored: true })),
    template: webhook.template ?? '',
    body_format,
    enabled,
  };
}

export function requestOf(draft: Draft, preset?: WebhookPreset): WebhookCreate {
  const url = draft.url.trim();
  const email = draft.preset === 'email';
  const options = (preset?.fields ?? []).flatMap(({ name, secret, default: usual }) => {
    const value = draft.preset_options[name];
    return secret && value === '' ? [] : [[name, value || (usual ?? '')] as const];
  });
  const headers = draft.headers
    .filter(({ name, value }) => !email && (name !== '' || value !== ''))
    .map(({ name, value, stored }) => [name.trim(), stored && value === '' ? null : value] as const);
  return {
    ...draft,
    name: draft.name.trim() || null,
    preset: draft.preset || null,
    url: email ? `mailto:${url.replace(MAILTO, '')}` : url,
    preset_options: Object.fromEntries(options),
    secret: draft.secret === '' ? undefined : draft.secret,
    headers: Object.fromEntries(headers),
    template: draft.template.trim() === '' ? null : draft.template,
  };
}
