import {
  Email,
  type PresetField,
  type PresetId,
  type Severity,
  type WebhookEventType,
  type WebhookPreset,
} from '@labwatch/contracts';
import { cut, type Message, type Payload } from './message';

export interface PresetInput extends Message {
  payload: Payload;
  /** Where the dashboard is. */
  link: string;
  /** A copy, which the preset may change. */
  url: URL;
  options: Record<string, string>;
}

export interface Preset extends Omit<WebhookPreset, 'id' | 'unavailable'> {
  /** A body that is no text is sent as JSON. */
  build: (input: PresetInput) => { body: object | string; subject?: string; authorization?: string };
  urlFault?: (url: URL) => string | null;
  /** Whether the service asks that a request with this reply is not repeated. */
  isFinal?: (status: number) => boolean;
}

const INCIDENTS: WebhookEventType[] = [
  'alarm.raised',
  'alarm.cleared',
  'alarm.acknowledged',
  'device.down',
  'device.recovered',
  'system.health_changed',
];
const COMMON = { url_label: 'Webhook URL', default_url: null, fields: [], events: INCIDENTS };

const NTFY_PRIORITY: Record<Severity, number> = { info: 3, warning: 4, error: 4, critical: 5 };
const OPSGENIE_PRIORITY: Record<Severity, string> = { info: 'P5', warning: 'P3', error: 'P2', critical: 'P1' };

const field = (name: string, label: string, help: string, rest: Partial<PresetField> = {}): PresetField => ({
  name,
  label,
  help,
  secret: false,
  default: null,
  ...rest,
});

const oneLine = (text: string): string => text.replace(/\s+/g, ' ');
const basic = (user: string, password: string): string =>
  `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
const escapeSlack = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
const escapeMarkdown = (text: string): string => text.replace(/[\\*_~`|[\]<>#]/g, '\\$&');
const topicOf = (url: URL): string | undefined => /\/([\w-]{1,64})\/?$/.exec(url.pathname)?.[1];

/** The addresses of a mailto: URL, or null if any is wrong. */
export function recipientsOf(url: string): string[] | null {
  const recipients = /^mailto:([^?<>"]+)$/i
    .exec(url)?.[1]
    .split(',')
    .map((address) => address.trim());
  return recipients?.every((address) => Email.safeParse(address).success) ? recipients : null;
}

export const PRESETS: Record<PresetId, Preset> = {
  slack: {
    ...COMMON,
    name: 'Slack',
    url_help: 'The incoming webhook of a Slack app.',
    url_example: 'https://hooks.slack.com/services/T000/B000/XXXX',
    build: ({ title, text }) => ({
      body: { text: cut(`*${escapeSlack(oneLine(title))}*\n${escapeSlack(text)}`, 3000) },
    }),
  },

  teams: {
    ...COMMON,
    name: 'Microsoft Teams',
    url_help: 'The address of a workflow that posts to a channel when it receives a webhook request.',
    url_example: 'https://example.logic.azure.com/workflows/0000',
    build: ({ title, text, link }) => {
      // A TextRun, unlike a TextBlock, is not read as Markdown.
      const block = (run: object): object => ({ type: 'RichTextBlock', inlines: [{ type: 'TextRun', ...run }] });
      const content = {
        type: 'AdaptiveCard',
        version: '1.4',
        body: [block({ text: title, weight: 'Bolder' }), block({ text: cut(text, 4000) })],
        actions: [{ type: 'Action.OpenUrl', title: 'Open Labwatch', url: link }],
      };
      return {
        body: { type: 'message', attachments: [{ contentType: 'application/vnd.microsoft.card.adaptive', content }] },
      };
    },
  },

  discord: {
    ...COMMON,
    name: 'Discord',
    url_help: "From the channel's settings, under Integrations.",
    url_example: 'https://discord.com/api/webhooks/0000/XXXX',
    build: ({ title, text, url }) => {
      // Without it Discord answers before it has stored the message.
      url.searchParams.set('wait', 'true');
      const content = cut(`**${escapeMarkdown(oneLine(title))}**\n${escapeMarkdown(text)}`, 2000);
      return { body: { content, allowed_mentions: { parse: [] } } };
    },
  },

  ntfy: {
    ...COMMON,
    name: 'ntfy',
    url_label: 'Topic URL',
    url_help: 'For a protected topic, add an Authorization header.',
    url_example: 'https://ntfy.sh/my-lab-alarms',
    urlFault: (url) => (topicOf(url) ? null : 'Must end with the topic, as in https://ntfy.sh/my-lab-alarms'),
    build: ({ title, text, severity, action, link, url }) => {
      const topic = topicOf(url);
      // ntfy reads JSON only at its root.
      url.pathname = url.pathname.replace(/[^/]+\/?$/, '');
      const priority = NTFY_PRIORITY[action === 'trigger' ? severity : 'info'];
      // A UTF-16 unit takes up to three of the 4,096 bytes.
      return { body: { topic, title: cut(title, 250), message: cut(text, 1000), priority, click: link } };
    },
  },

  pagerduty: {
    ...COMMON,
    name: 'PagerDuty',
    url_label: 'Events API URL',
    url_help: 'For a second service at the same address, append # and any name.',
    url_example: 'https://events.pagerduty.com/v2/enqueue',
    default_url: 'https://events.pagerduty.com/v2/enqueue',
    fields: [field('routing_key', 'Integration key', "Of the service's Events API v2 integration.", { secret: true })],
    isFinal: (status) => status === 400,
    build: ({ title, text, severity, action, key, payload, link, options }) => ({
      body: {
        routing_key: options.routing_key,
        event_action: action,
        dedup_key: key,
        payload: {
          summary: cut(oneLine(`${title}. ${text}`), 1024),
          source: payload.sensor_name ?? payload.device ?? 'Labwatch',
          severity,
          timestamp: payload.time,
          custom_details: payload,
        },
        client: 'Labwatch',
        client_url: link,
      },
    }),
  },

  opsgenie: {
    ...COMMON,
    name: 'Opsgenie or Jira Service Management',
    url_label: 'Alerts API URL',
    url_help: 'For a second team at the same address, append # and any name.',
    url_example: 'https://api.opsgenie.com/v2/alerts',
    default_url: 'https://api.opsgenie.com/v2/alerts',
    fields: [
      field('api_key', 'API key', "An integration's key, or the API token of the account below.", { secret: true }),
      field('email', 'Account e-mail', 'Only for Jira Service Management with an API token.', { default: '' }),
    ],
    build: ({ title, text, severity, action, key, url, options: { api_key, email } }) => {
      const authorization = email ? basic(email, api_key) : `GenieKey ${api_key}`;
      const source = 'Labwatch';
      if (action === 'trigger') {
        const alert = { message: cut(oneLine(title), 130), alias: key, description: cut(text, 15_000) };
        return { authorization, body: { ...alert, priority: OPSGENIE_PRIORITY[severity], source } };
      }
      const verb = action === 'resolve' ? 'close' : action;
      url.pathname = `${url.pathname.replace(/\/$/, '')}/${encodeURIComponent(key)}/${verb}`;
      url.searchParams.set('identifierType', 'alias');
      return { authorization, body: { note: cut(text, 15_000), source } };
    },
  },

  jira: {
    ...COMMON,
    name: 'Jira Cloud issue',
    url_label: 'Site URL',
    url_help: 'Each notice creates an issue. For a second project on the same site, append # and any name.',
    url_example: 'https://my-lab.atlassian.net',
    fields: [
      field('email', 'Account e-mail', 'The account that creates the issues.'),
      field('api_token', 'API token', 'Of that account.', { secret: true }),
      field('project', 'Project key', 'Such as LAB.'),
      field('issue_type', 'Issue type', 'Its name in the project.', { default: 'Task' }),
    ],
    events: ['alarm.raised', 'device.down'],
    build: ({ title, text, link, url, options }) => {
      url.pathname = url.pathname.replace(/(\/rest\/api\/3\/issue)?\/?$/, '/rest/api/3/issue');
      const lines = [...cut(text, 15_000).split('\n'), link].filter(Boolean);
      const content = lines.map((line) => ({ type: 'paragraph', content: [{ type: 'text', text: line }] }));
      const fields = {
        project: { key: options.project },
        issuetype: { name: options.issue_type },
        summary: cut(oneLine(title), 255),
        description: { type: 'doc', version: 1, content },
      };
      return { authorization: basic(options.email, options.api_token), body: { fields } };
    },
  },

  email: {
    ...COMMON,
    name: 'E-mail',
    url_label: 'Recipients',
    url_help: 'mailto: and a comma list of addresses.',
    url_example: 'mailto:on-call@example.org,lab@example.org',
    build: ({ title, text, payload, link }) => ({
      subject: cut(oneLine(title), 200),
      body: `${text}\n\nTime: ${payload.time}\n${link}\n`,
    }),
  },
};
