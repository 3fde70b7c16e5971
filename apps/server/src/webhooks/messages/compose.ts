import type { BodyFormat } from '@labwatch/contracts';
import type { WebhookEntity } from '../webhook.entity';
import { messageFor, type Payload } from './message';
import { PRESETS } from './presets';
import { renderTemplate } from './template';

const CONTENT_TYPES: Record<BodyFormat, string> = {
  json: 'application/json',
  text: 'text/plain; charset=utf-8',
  form: 'application/x-www-form-urlencoded',
  xml: 'application/xml; charset=utf-8',
};

export type Layout = Pick<WebhookEntity, 'url' | 'preset' | 'preset_options' | 'template' | 'body_format'>;

export interface Composed {
  url: string;
  contentType: string;
  body: string;
  subject?: string;
  authorization?: string;
}

export function variablesOf(payload: Payload, link: string): Record<string, unknown> {
  const { title, text } = messageFor(payload);
  return { ...payload, title, text, link, payload };
}

/** Shapes a notice for one webhook. */
export async function compose(layout: Layout, payload: Payload, link: string): Promise<Composed> {
  const { preset, template, body_format } = layout;
  if (!preset) {
    if (!template) return { url: layout.url, contentType: CONTENT_TYPES.json, body: JSON.stringify(payload) };
    const body = await renderTemplate(template, body_format, variablesOf(payload, link));
    return { url: layout.url, contentType: CONTENT_TYPES[body_format], body };
  }

  const message = messageFor(payload);
  // The preset escapes the text as its service needs.
  const custom = template && (await renderTemplate(template, 'text', variablesOf(payload, link))).trim();
  const url = new URL(layout.url);
  const input = { ...message, text: custom || message.text, payload, link, url, options: layout.preset_options };
  const { body, ...rest } = PRESETS[preset].build(input);
  return typeof body === 'string'
    ? { ...rest, url: layout.url, contentType: CONTENT_TYPES.text, body }
    : { ...rest, url: url.href, contentType: CONTENT_TYPES.json, body: JSON.stringify(body) };
}
