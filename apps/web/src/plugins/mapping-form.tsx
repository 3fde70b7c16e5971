import type { ChannelMapping, Direction } from '@labwatch/contracts';
import { NativeSelect, SimpleGrid, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { ChannelSelect } from '../events/channel-select';
import { api } from '../shared/api';
import { changedFields, ServerForm, useServerForm } from '../shared/server-form';

export const DIRECTIONS: Record<Direction, string> = { input: 'Input', output: 'Output', bidirectional: 'Both ways' };

const NEW_MAPPING: Omit<ChannelMapping, 'public_id' | 'created_on'> = {
  channel_id: '',
  channel_name: '',
  direction: 'input',
  unit: '',
  event_public_id: null,
};

interface Props {
  instanceId: string;
  /** Left out for a new one. */
  mapping?: ChannelMapping;
  close: () => void;
}

export function MappingForm({ instanceId, mapping, close }: Props): ReactNode {
  const initialValues = mapping ?? NEW_MAPPING;
  const form = useServerForm({
    initialValues,
    submit: (values) =>
      mapping
        ? api.plugins.updateChannel(instanceId, mapping.public_id, changedFields(initialValues, values))
        : api.plugins.addChannel(instanceId, values),
    onDone: close,
  });
  return (
    <ServerForm form={form} submitLabel={mapping ? 'Save' : 'Add'} onCancel={close}>
      <TextInput label="Name" required data-autofocus {...form.field('channel_name')} />
      <TextInput label="Id in the driver" required autoCapitalize="none" {...form.field('channel_id')} />
      <SimpleGrid cols={2}>
        <NativeSelect
          label="Direction"
          data={Object.entries(DIRECTIONS).map(([value, label]) => ({ value, label }))}
          {...form.field('direction')}
        />
        <TextInput label="Unit" {...form.field('unit')} />
      </SimpleGrid>
      <ChannelSelect
        label="Channel"
        description={
          form.state.getValues().direction === 'input'
            ? 'Holds the samples. Without one, nothing is recorded.'
            : 'Whoever writes to this channel moves the output.'
        }
        clearable
        clearButtonProps={{ 'aria-label': 'Clear the channel' }}
        {...form.field('event_public_id')}
      />
    </ServerForm>
  );
}
