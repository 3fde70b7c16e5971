import { Injectable } from '@nestjs/common';
import { Config } from '../../platform/config/config';
import { messageOf } from '../../platform/database/database-errors';
import { sendRequest } from '../../platform/outbound/http-request';
import { sendMail } from '../../platform/outbound/mail';
import { compose } from '../messages/compose';
import type { Payload } from '../messages/message';
import { PRESETS, recipientsOf } from '../messages/presets';
import { WebhookSecrets } from '../webhook-secrets';
import type { WebhookEntity } from '../webhook.entity';
import { failure, outcomeOf, type Outcome } from './outcome';
import { signatureHeaders } from './signatures';

/** Makes one attempt, with the webhook as it is now. It never throws. */
@Injectable()
export class Sender {
  constructor(
    private readonly secrets: WebhookSecrets,
    private readonly config: Config,
  ) {}

  send(webhook: WebhookEntity, id: string, payload: Payload, signal?: AbortSignal): Promise<Outcome> {
    return this.transmit(webhook, id, payload, signal).catch((error: unknown) => failure(messageOf(error)));
  }

  private async transmit(webhook: WebhookEntity, id: string, payload: Payload, signal?: AbortSignal): Promise<Outcome> {
    const { settings, version } = this.config;
    const timeoutMs = settings.WEBHOOK_TIMEOUT_SECONDS * 1000;
    const { secret, headers, options } = this.secrets.open(webhook);
    const layout = { ...webhook, preset_options: { ...webhook.preset_options, ...options } };
    const { url, body, subject = '', contentType, authorization } = await compose(layout, payload, settings.PUBLIC_URL);

    if (webhook.preset === 'email') {
      const refused = await sendMail(settings, { id, to: recipientsOf(url) ?? [], subject, text: body }, timeoutMs);
      const error = refused.length > 0 ? `The mail server refused ${refused.join(', ')}.` : null;
      return { delivered: true, code: null, error };
    }

    const timestamp = Math.floor(Date.now() / 1000);
    const reply = await sendRequest({
      method: 'POST',
      url: new URL(url),
      headers: {
        'Content-Type': contentType,
        'User-Agent': `Labwatch/${version}`,
        ...(authorization && { Authorization: authorization }),
        ...headers,
        ...signatureHeaders({ id, timestamp, body, secret, scheme: webhook.signature_scheme }),
      },
      body,
      timeoutMs,
      signal,
    });
    const outcome = outcomeOf(reply, Date.now());
    return webhook.preset && PRESETS[webhook.preset].isFinal?.(reply.status) ? { ...outcome, final: true } : outcome;
  }
}
