import { expect, test } from 'vitest';
import { compose } from './compose';
import { examplePayloads } from './examples';
import { renderTemplate } from './template';

const text = 'a "b" & <c>\n';

test.each([
  [
    'json',
    '{"a": "{{ text }}", "b": {{ none }}, "c": {{ text | json }}}',
    `{"a": ${JSON.stringify(text)}, "b": null, "c": ${JSON.stringify(text)}}`,
  ],
  ['form', 'a={{ text }}', 'a=a+%22b%22+%26+%3Cc%3E%0A'],
  ['xml', '<a>{{ text }}</a>', '<a>a &#34;b&#34; &#38; &#60;c&#62;\n</a>'],
  ['text', '{{ text }}{{ none }}{{ text.constructor }}', text],
] as const)('a %s template escapes its values', async (format, template, output) => {
  expect(await renderTemplate(template, format, { text, none: null })).toBe(output);
});

test.each([
  ['\n{% include "package.json" %}', /line 2: tag "include" not found/],
  ['{{ 1 | nonsense }}', /line 1: undefined filter/],
  ['{% for i in (1..999999999) %}{% endfor %}', /limit exceeded/],
  ['{% assign n = (1..9999) %}{% for a in n %}{% for b in n %}{{ "" }}{% endfor %}{% endfor %}', /limit exceeded/],
])('the template %j is refused', async (template, message) => {
  await expect(renderTemplate(template, 'text', {})).rejects.toThrow(message);
});

async function request(preset, type, changes = {}, preset_options = {}) {
  const layout = {
    url: 'https://service.test/base/topic',
    preset,
    preset_options,
    template: null,
    body_format: 'json' as const,
  };
  const composed = await compose(layout, { ...examplePayloads(type)[0], ...changes }, 'https://lab.test');
  return { ...composed, json: JSON.parse(composed.body) };
}

test('a name cannot mention a whole chat', async () => {
  const rule = '<!channel> @everyone *';
  expect((await request('slack', 'alarm.raised', { rule })).json.text).toContain('&lt;!channel&gt;');
  expect(await request('discord', 'alarm.raised', { rule })).toMatchObject({
    url: expect.stringContaining('?wait=true'),
    json: { allowed_mentions: { parse: [] }, content: expect.stringContaining('@everyone \\*') },
  });
  const [{ content }] = (await request('teams', 'alarm.raised', { rule })).json.attachments;
  expect(content.body[0].inlines).toMatchObject([{ type: 'TextRun', text: `Alarm: ${rule}` }]);
});

test('ntfy gets the topic in the body, at its root', async () => {
  expect(await request('ntfy', 'alarm.raised')).toMatchObject({
    url: 'https://service.test/base/',
    json: { topic: 'topic', priority: 5, message: 'Freezer "A" is above -70 °C. The value is -61.5 °C.' },
  });
});

test.each([
  ['alarm.raised', 'trigger', ''],
  ['alarm.acknowledged', 'acknowledge', '/A1/acknowledge?identifierType=alias'],
  ['alarm.cleared', 'resolve', '/A1/close?identifierType=alias'],
])('%s acts on the incident of its alarm', async (type, event_action, path) => {
  const alarm = { alarm_public_id: 'A1' };
  expect((await request('pagerduty', type, alarm)).json).toMatchObject({ event_action, dedup_key: 'A1' });
  expect(await request('opsgenie', type, alarm, { api_key: 'K' })).toMatchObject({
    url: `https://service.test/base/topic${path}`,
    authorization: 'GenieKey K',
  });
});

test('a Jira issue has a short summary of whole characters, and a document for its description', async () => {
  const { url, json } = await request('jira', 'alarm.raised', { rule: '🧊'.repeat(200) }, { project: 'LAB' });
  expect(url).toMatch(/\/rest\/api\/3\/issue$/);
  expect(json.fields).toMatchObject({
    project: { key: 'LAB' },
    summary: `Alarm: ${'🧊'.repeat(123)}…`,
    description: { type: 'doc' },
  });
});
