import { Injectable } from '@nestjs/common';
import { SecretBox } from '../platform/secrets/secret-box';
import type { WebhookEntity } from './webhook.entity';

export const PURPOSE = { secret: 'webhook secret', header: 'header value', option: 'service key' };

export interface OpenSecrets {
  secret: string | null;
  headers: Record<string, string>;
  options: Record<string, string>;
}

@Injectable()
export class WebhookSecrets {
  constructor(private readonly box: SecretBox) {}

  /** Throws an UnreadableSecret after a change of SECRET_KEY. */
  open({ sealed_secret, sealed_headers, sealed_options }: WebhookEntity): OpenSecrets {
    return {
      secret: sealed_secret && this.box.open(PURPOSE.secret, sealed_secret),
      headers: this.openEach(PURPOSE.header, sealed_headers),
      options: this.openEach(PURPOSE.option, sealed_options),
    };
  }

  private openEach(purpose: string, sealed: Record<string, string>): Record<string, string> {
    return Object.fromEntries(Object.entries(sealed).map(([name, value]) => [name, this.box.open(purpose, value)]));
  }
}
