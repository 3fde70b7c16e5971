import { ApiError } from '@labwatch/client';
import type { BodyFormat, WebhookEventType, WebhookPreset, WebhookPreviewRequest } from '@labwatch/contracts';
import { Button, Code, Group, NativeSelect, SimpleGrid, Stack, Text, Textarea } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useRef, useState } from 'react';
import type { ReactNode } from 'react';
import { api } from '../shared/api';
import { keyIn, optionsOf } from '../shared/choices';
import { Section } from '../shared/section';
import type { ServerFormState } from '../shared/server-form';
import { DEFAULT_EVENTS, requestOf } from './draft';
import type { Draft } from './draft';
import { EVENT_TYPES } from './labels';

const TYPING_PAUSE_MS = 300;
const FORMATS: Record<BodyFormat, string> = { json: 'JSON', text: 'Plain text', form: 'Form fields', xml: 'XML' };

interface Props {
  form: ServerFormState<Draft>;
  preset?: WebhookPreset;
}

export function MessageFields({ form: { field, state }, preset }: Props): ReactNode {
  const draft = state.values;
  const editor = useRef<HTMLTextAreaElement>(null);
  const [picked, setPicked] = useState<WebhookEventType>();
  const examples = draft.events.length > 0 ? draft.events : DEFAULT_EVENTS;
  const event_type = examples.find((type) => type === picked) ?? examples[0];

  const [settled] = useDebouncedValue(JSON.stringify(previewRequest(draft, preset, event_type)), TYPING_PAUSE_MS);
  const request = JSON.parse(settled) as WebhookPreviewRequest;
  const { data, error } = useQuery({
    queryKey: ['webhook-preview', settled],
    queryFn: () => api.webhooks.preview(request),
    placeholderData: keepPreviousData,
  });
  // Asked for apart, so that they stay listed while the template is broken.
  const { data: variables = {} } = useQuery({
    queryKey: ['webhook-variables', event_type],
    queryFn: async () => (await api.webhooks.preview({ event_type })).variables,
  });
  const fault = error instanceof ApiError ? error.errors.find(({ path }) => path === 'template')?.message : undefined;
  // "Line 3 of its output" is no line of the template.
  const line = Number(/\bline (\d+):/.exec(fault ?? '')?.[1]);
  const faultyLine = request.template?.split('\n')[line - 1];

  function insert(variable: string): void {
    const input = editor.current;
    if (!input) return;
    input.setRangeText(`{{ ${variable} }}`, input.selectionStart, input.selectionEnd, 'end');
    input.focus();
    state.setFieldValue('template', input.value);
  }

  return (
    <Section title="Message">
      <SimpleGrid cols={{ base: 1, md: 2 }} spacing="xl" verticalSpacing="md">
        <Stack gap="sm">
          <Textarea
            ref={editor}
            label="Template"
            description={`Optional, in Liquid. It replaces ${preset ? 'the text of the message' : 'the whole body'}, and values are escaped for you.`}
            placeholder={preset ? '{{ rule }} is at {{ value }}' : '{ "text": "{{ rule }} is at {{ value }}" }'}
            rows={7}
            resize="vertical"
            spellCheck={false}
            styles={{ input: { fontFamily: 'var(--mantine-font-family-monospace)' } }}
            {...field('template')}
            error={fault ?? state.errors.template}
          />
          {faultyLine !== undefined && (
            <Code
              block
              aria-label="The line at fault"
              role="note"
              className="user-text"
              style={{ whiteSpace: 'pre-wrap' }}
            >
              {line} │ {faultyLine}
            </Code>
          )}
          <Group gap={4} role="group" aria-label="Insert a variable">
            {Object.entries(variables).map(([name, example]) => (
              <Button
                key={name}
                variant="default"
                size="compact-xs"
                ff="monospace"
                fw={400}
                title={JSON.stringify(example)}
                onClick={() => insert(name)}
              >
                {name}
              </Button>
            ))}
          </Group>
          {!preset && draft.template !== '' && (
            <NativeSelect label="Format of the body" data={optionsOf(FORMATS)} {...field('body_format')} />
          )}
        </Stack>
        <Stack gap="xs" role="group" aria-label="Preview" miw={0}>
          <NativeSelect
            label="Preview for"
            description={`With example values${data ? `, as ${data.content_type}` : ''}`}
            data={examples.map((value) => ({ value, label: EVENT_TYPES[value] }))}
            value={event_type}
            onChange={(event) => setPicked(keyIn(EVENT_TYPES, event.currentTarget.value))}
          />
          {error ? (
            <Text size="sm" c="dimmed" role="status" className="user-text">
              No preview: {fault ? 'the template has an error.' : error.message}
            </Text>
          ) : (
            <Code block mah={280} tabIndex={0} className="user-text" style={{ whiteSpace: 'pre-wrap' }}>
              {data ? readable(data.body) : 'Loading…'}
            </Code>
          )}
        </Stack>
      </SimpleGrid>
    </Section>
  );
}

/** Without the address and the secrets, so that those are neither needed first nor shown. */
function previewRequest(draft: Draft, preset: Props['preset'], event_type: WebhookEventType): WebhookPreviewRequest {
  const { template, body_format } = requestOf(draft, preset);
  const shown = (preset?.fields ?? []).filter(({ name, secret }) => !secret && draft.preset_options[name] !== '');
  const preset_options = Object.fromEntries(shown.map(({ name }) => [name, draft.preset_options[name]]));
  return { preset: preset?.id, preset_options, template, body_format, event_type };
}

function readable(body: string): string {
  try {
    return JSON.stringify(JSON.parse(body), null, 2);
  } catch {
    return body;
  }
}
