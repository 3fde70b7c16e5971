import type { WebhookPreview } from '@labwatch/contracts';
import { invalid } from '../../platform/http/problems';
import { compose, variablesOf, type Layout } from './compose';
import type { Payload } from './message';
import { PRESETS } from './presets';
import { TemplateFault } from './template';

/** What would be sent, for a form that may be only half filled in. A broken template gives 422. */
export async function previewOf(draft: Layout, payload: Payload, link: string): Promise<WebhookPreview> {
  try {
    const { contentType, subject, body } = await compose(withPlaceholders(draft), payload, link);
    return {
      content_type: contentType,
      body: subject === undefined ? body : `Subject: ${subject}\n\n${body}`,
      variables: variablesOf(payload, link),
    };
  } catch (error) {
    if (!(error instanceof TemplateFault)) throw error;
    throw invalid({ path: 'template', message: `${error.message} (with an example of ${payload.type})` });
  }
}

function withPlaceholders(draft: Layout): Layout {
  if (!draft.preset) return draft;
  const { fields, url_example } = PRESETS[draft.preset];
  const options = fields.map(({ name, label, secret, default: fallback }): [string, string] => [
    name,
    (!secret && draft.preset_options[name]) || (fallback ?? `(${label})`),
  ]);
  return {
    ...draft,
    url: URL.canParse(draft.url) ? draft.url : url_example,
    preset_options: Object.fromEntries(options),
  };
}
