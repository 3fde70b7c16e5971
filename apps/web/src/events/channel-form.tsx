import type { EventUpdate, LabEvent } from '@labwatch/contracts';
import { Checkbox, NativeSelect, SimpleGrid, TagsInput, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { api } from '../shared/api';
import { Loaded } from '../shared/loaded';
import { NumberField } from '../shared/number-field';
import { changedFields, fieldError, ServerForm, useServerForm } from '../shared/server-form';
import { describeRetention, RetentionLoss, useGlobalRetention } from '../system/retention';
import { CHANNEL_TYPES } from './channel-types';

const NEW_CHANNEL: Required<EventUpdate> = {
  name: '',
  type: 'sensor',
  unit: '',
  min_value: 0,
  max_value: 100,
  group: null,
  tags: [],
  retention_days: null,
};

interface Props {
  /** Left out for a new one. */
  channel?: LabEvent;
  close: () => void;
  onCreated?: (id: string) => void;
}

export function ChannelForm(props: Props): ReactNode {
  return <Loaded query={useGlobalRetention()}>{(days) => <Fields {...props} globalDays={days} />}</Loaded>;
}

const daysOf = (text: string): number | null => (text === '' ? null : Number(text));

function Fields({ channel, globalDays, close, onCreated }: Props & { globalDays: number }): ReactNode {
  const before = channel ?? NEW_CHANNEL;
  const form = useServerForm({
    initialValues: {
      ...before,
      min_value: String(before.min_value),
      max_value: String(before.max_value),
      group: before.group ?? '',
      retention_days: String(before.retention_days ?? ''),
      push: true,
    },
    async submit({ push, ...values }) {
      const fields = {
        ...values,
        min_value: Number(values.min_value),
        max_value: Number(values.max_value),
        group: values.group.trim() || null,
        retention_days: daysOf(values.retention_days),
      };
      if (fields.max_value < fields.min_value) throw fieldError('max_value', 'Must not be below the minimum');
      if (channel) await api.events.update(channel.public_id, changedFields(before, fields));
      else {
        const { public_id } = await api.events.create({ ...fields, push });
        onCreated?.(public_id);
      }
    },
    onDone: close,
  });

  return (
    <ServerForm form={form} submitLabel={channel ? 'Save' : 'Create'} onCancel={close}>
      <TextInput label="Name" required autoFocus data-autofocus {...form.field('name')} />
      <SimpleGrid cols={2}>
        <NativeSelect
          label="Type"
          data={Object.entries(CHANNEL_TYPES).map(([value, label]) => ({ value, label }))}
          {...form.field('type')}
        />
        <TextInput label="Unit" {...form.field('unit')} />
        <NumberField
          label="Minimum"
          description="Scales gauges, bounds commands"
          required
          {...form.field('min_value')}
        />
        <NumberField
          label="Maximum"
          description="A reading beyond it is still kept"
          required
          {...form.field('max_value')}
        />
      </SimpleGrid>
      <SimpleGrid cols={{ base: 1, xs: 2 }}>
        <TextInput label="Group" description="A path, such as Lab 2/Reactor" {...form.field('group')} />
        <TagsInput label="Tags" description="Press Enter after each" {...form.field('tags')} />
      </SimpleGrid>
      <NumberField
        label="Retention (days)"
        description={`0 keeps all samples. Empty follows the global setting: ${describeRetention(globalDays).toLowerCase()}.`}
        {...form.field('retention_days')}
      />
      {channel ? (
        <RetentionLoss
          channelId={channel.public_id}
          before={channel.retention_days ?? globalDays}
          after={daysOf(form.state.getValues().retention_days) ?? globalDays}
        />
      ) : (
        <Checkbox
          label="Accept values from scripts"
          description="Without this, the channel takes samples only once a plugin is mapped to it."
          {...form.field('push', { type: 'checkbox' })}
        />
      )}
    </ServerForm>
  );
}
