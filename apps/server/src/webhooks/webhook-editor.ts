import { Injectable } from '@nestjs/common';
import type { PresetId, WebhookEventType, WebhookUpdate } from '@labwatch/contracts';
import { Config } from '../platform/config/config';
import { Postgres } from '../platform/database/postgres';
import { defined, isUuid } from '../platform/database/records';
import { invalid } from '../platform/http/problems';
import { AddressGuard } from '../platform/outbound/address-guard';
import { canMail, NO_SMTP } from '../platform/outbound/mail';
import { SecretBox } from '../platform/secrets/secret-box';
import { secretFault } from './delivery/signatures';
import { examplePayloads } from './messages/examples';
import { PRESETS, recipientsOf } from './messages/presets';
import { previewOf } from './messages/preview';
import { PURPOSE } from './webhook-secrets';
import type { WebhookEntity } from './webhook.entity';

const RESERVED_HEADER =
  /^(content-length|transfer-encoding|connection|upgrade|expect|trailer|(x-)?webhook-(id|timestamp|signature))$/i;

export const NEW_WEBHOOK = {
  url: '',
  name: null as string | null,
  events: [] as WebhookEventType[],
  enabled: true as boolean,
  rule_ids: null,
  signature_scheme: 'timestamp',
  preset: null,
  preset_options: {},
  template: null,
  body_format: 'json',
  sealed_secret: null,
  sealed_headers: {},
  sealed_options: {},
} satisfies Partial<WebhookEntity>;

/** The columns that an admin sets. */
export type Draft = Pick<WebhookEntity, keyof typeof NEW_WEBHOOK>;

const refuse = (path: string, message: string): never => {
  throw invalid({ path, message });
};

/** Applies a request to a webhook, and refuses a result that could not be delivered to. */
@Injectable()
export class WebhookEditor {
  private readonly guard = new AddressGuard();

  constructor(
    private readonly box: SecretBox,
    private readonly postgres: Postgres,
    private readonly config: Config,
  ) {}

  async apply<Current extends Draft>(current: Current, body: WebhookUpdate): Promise<Current> {
    const { secret, headers, preset_options, rule_public_ids, ...plain } = body;
    const draft: Current = { ...current, ...defined(plain) };
    draft.url = draft.url.trim();
    draft.events = [...new Set(draft.events)];
    if (!draft.template?.trim()) draft.template = null;
    if (/^mailto:/i.test(draft.url)) draft.preset ??= 'email';
    if (rule_public_ids !== undefined) draft.rule_ids = rule_public_ids?.length ? rule_public_ids : null;
    // A rule that was deleted since may stay listed, so that a client can send back what it read.
    await this.requireRules(rule_public_ids?.filter((id) => !current.rule_ids?.includes(id)) ?? []);
    if (secret !== undefined) draft.sealed_secret = this.sealSecret(secret);
    if (headers) draft.sealed_headers = this.sealHeaders(headers, current.sealed_headers);
    Object.assign(draft, this.options(draft.preset, preset_options, draft.preset === current.preset ? current : null));

    // A webhook that no longer works must still let itself be switched off.
    if (Object.keys(defined(body)).some((field) => field !== 'enabled')) await this.check(draft);
    return draft;
  }

  /** A mistyped id would silently keep that rule's alarms from the receiver. */
  private async requireRules(ids: string[]): Promise<void> {
    const { rows } = await this.postgres.pool.query<{ id: string }>('SELECT id FROM rules WHERE id = ANY($1)', [
      ids.filter(isUuid),
    ]);
    const known = new Set(rows.map(({ id }) => id));
    const unknown = ids.find((id) => !known.has(id));
    if (unknown !== undefined) refuse('rule_public_ids', `No rule has the id ${JSON.stringify(unknown)}`);
  }

  private async check(draft: Draft): Promise<void> {
    const fault = this.urlFault(draft);
    if (fault) refuse('url', fault);
    if (draft.template === null) return;
    for (const payload of draft.events.flatMap(examplePayloads)) {
      await previewOf(draft, payload, this.config.settings.PUBLIC_URL);
    }
  }

  private urlFault({ url, preset }: Draft): string | null | undefined {
    if (preset === 'email') {
      if (!recipientsOf(url)) return 'Must be mailto: and a comma list of e-mail addresses';
      return canMail(this.config.settings) ? null : NO_SMTP;
    }
    if (!URL.canParse(url)) return 'Must be an address such as https://example.org/hook';
    return this.guard.fault(new URL(url)) ?? (preset && PRESETS[preset].urlFault?.(new URL(url)));
  }

  private sealSecret(secret: string | null): string | null {
    if (!secret) return null;
    const fault = secretFault(secret);
    return fault ? refuse('secret', fault) : this.box.seal(PURPOSE.secret, secret);
  }

  private sealHeaders(sent: Record<string, string | null>, stored: Record<string, string>): Record<string, string> {
    const kept = new Map(Object.entries(stored).map(([name, value]) => [name.toLowerCase(), value]));
    const seen = new Set<string>();
    const sealed = Object.entries(sent).map(([name, value]): [string, string] => {
      const path = `headers.${name}`;
      const key = name.toLowerCase();
      if (RESERVED_HEADER.test(name)) refuse(path, 'Is set by the server');
      if (seen.has(key)) refuse(path, 'Is given twice');
      seen.add(key);
      if (value !== null) return [name, this.box.seal(PURPOSE.header, value)];
      return [name, kept.get(key) ?? refuse(path, 'Has no stored value to keep')];
    });
    return Object.fromEntries(sealed);
  }

  private options(
    preset: PresetId | null,
    sent: Record<string, string> = {},
    stored: Draft | null,
  ): Pick<Draft, 'preset_options' | 'sealed_options'> {
    const preset_options: Record<string, string> = {};
    const sealed_options: Record<string, string> = {};
    for (const { name, secret, default: fallback } of preset ? PRESETS[preset].fields : []) {
      const given = sent[name]?.trim();
      const missing = (): never => refuse(`preset_options.${name}`, 'Must be given');
      if (secret) {
        sealed_options[name] = given
          ? this.box.seal(PURPOSE.option, given)
          : (stored?.sealed_options[name] ?? missing());
      } else {
        preset_options[name] = (given ?? stored?.preset_options[name]) || (fallback ?? missing());
      }
    }
    return { preset_options, sealed_options };
  }
}
