import type { Webhook, WebhookPreset } from '@labwatch/contracts';
import { Alert, NativeSelect, Switch, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { Section } from '../shared/section';
import type { ServerFormState } from '../shared/server-form';
import { DEFAULT_EVENTS, optionsFor } from './draft';
import type { Draft } from './draft';
import { SecretField } from './secret-field';

interface Props {
  form: ServerFormState<Draft>;
  presets: WebhookPreset[];
  stored?: Webhook;
}

export function DestinationFields({ form: { field, state }, presets, stored }: Props): ReactNode {
  const preset = presets.find(({ id }) => id === state.values.preset);

  /** Keeps what the user has set, and replaces what only the last preset had suggested. */
  function choose(id: string): void {
    const next = presets.find((one) => one.id === id);
    const { url, events } = state.values;
    const ownUrl = url !== '' && url !== preset?.default_url && (id === 'email') === (preset?.id === 'email');
    const ownEvents = stored !== undefined || String(events) !== String(preset?.events ?? DEFAULT_EVENTS);
    state.clearErrors();
    state.setValues({
      preset: next?.id ?? '',
      preset_options: optionsFor(next, id === stored?.preset ? stored.preset_options : {}),
      url: ownUrl ? url : (next?.default_url ?? ''),
      events: ownEvents ? events : (next?.events ?? DEFAULT_EVENTS),
    });
  }

  return (
    <Section title="Destination" action={<Switch label="Enabled" {...field('enabled', { type: 'checkbox' })} />}>
      <TextInput label="Name" placeholder="On-call phone" {...field('name')} />
      <NativeSelect
        label="Send to"
        data={[{ value: '', label: 'Any URL' }, ...presets.map(({ id, name }) => ({ value: id, label: name }))]}
        {...field('preset')}
        onChange={(event) => choose(event.currentTarget.value)}
      />
      {preset?.unavailable && (
        <Alert color="yellow" py="xs">
          {preset.unavailable}
        </Alert>
      )}
      <TextInput
        label={preset?.url_label ?? 'URL'}
        description={preset?.url_help ?? 'Each notice is posted to this address. One on your own network is fine.'}
        placeholder={preset?.url_example ?? 'https://example.org/labwatch'}
        required
        autoComplete="off"
        spellCheck={false}
        {...field('url')}
      />
      {preset?.fields.map(({ name, label, help, secret, default: usual }) => {
        const kept = secret && stored?.preset === preset.id;
        const input = {
          label,
          description: help,
          required: usual === null && !kept,
          ...field(`preset_options.${name}`),
        };
        return secret ? <SecretField key={name} stored={kept} {...input} /> : <TextInput key={name} {...input} />;
      })}
    </Section>
  );
}
