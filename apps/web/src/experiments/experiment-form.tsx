import { ApiError } from '@labwatch/client';
import type { Experiment } from '@labwatch/contracts';
import { Button, Group, Input, SimpleGrid, Stack, Textarea, TextInput } from '@mantine/core';
import { IconPlus, IconX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { TimeInput } from '../charts/time-input';
import { useTimeZone } from '../charts/time-zone';
import { ChannelMultiSelect } from '../events/channel-select';
import { toMillis } from '../shared/format';
import { IconButton } from '../shared/icon-button';
import { ServerForm, useServerForm } from '../shared/server-form';

export type ExperimentFields = Omit<Experiment, 'public_id' | 'user_public_id'>;
type Metadata = Experiment['metadata'];

const refusal = (path: string, message: string): ApiError => new ApiError(422, message, [{ path, message }]);

/** A value left alone keeps its type. A new one is a number if it is written as one would be: 1.5, but not 007. */
function metadataOf(rows: { key: string; text: string }[], before: Metadata): Metadata {
  const entries = rows
    .filter(({ key, text }) => key.trim() !== '' || text !== '')
    .map(({ key, text }) => {
      if (Object.hasOwn(before, key) && String(before[key] ?? '') === text) return [key, before[key]] as const;
      return [
        key.trim(),
        Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text,
      ] as const;
    });
  const keys = entries.map(([key]) => key);
  if (keys.includes('')) throw refusal('metadata', 'Every value needs a key');
  const repeated = keys.find((key, index) => keys.indexOf(key) !== index);
  if (repeated) throw refusal('metadata', `The key “${repeated}” is used twice`);
  return Object.fromEntries(entries);
}

interface Props {
  initial: Partial<ExperimentFields> & Pick<ExperimentFields, 'started_on'>;
  submitLabel: string;
  save: (fields: ExperimentFields) => Promise<unknown>;
  close: () => void;
}

export function ExperimentForm({ initial, submitLabel, save, close }: Props): ReactNode {
  const form = useServerForm({
    initialValues: {
      name: initial.name ?? '',
      description: initial.description ?? '',
      started_on: initial.started_on,
      stopped_on: initial.stopped_on ?? '',
      event_public_ids: initial.event_public_ids ?? [],
      metadata: Object.entries(initial.metadata ?? {}).map(([key, value]) => ({ key, text: String(value ?? '') })),
    },
    submit: ({ name, description, started_on, stopped_on, event_public_ids, metadata }) => {
      if (toMillis(stopped_on) < toMillis(started_on)) throw refusal('stopped_on', 'Must not be before the start');
      return save({
        name,
        description: description || null,
        started_on,
        stopped_on: stopped_on || null,
        event_public_ids: event_public_ids.length > 0 ? event_public_ids : null,
        metadata: metadataOf(metadata, initial.metadata ?? {}),
      });
    },
    conflictField: 'name',
    onDone: close,
  });
  const { state } = form;

  return (
    <ServerForm form={form} submitLabel={submitLabel} onCancel={close}>
      <TextInput label="Name" required data-autofocus {...form.field('name')} />
      <Textarea label="Description" rows={2} resize="vertical" {...form.field('description')} />
      <SimpleGrid cols={{ base: 1, xs: 2 }}>
        <TimeInput label="Start" description={`In ${useTimeZone()}`} required {...form.field('started_on')} />
        <TimeInput label="End" description="Empty while it is running" {...form.field('stopped_on')} />
      </SimpleGrid>
      <ChannelMultiSelect
        label="Channels"
        description="With none chosen, it covers them all"
        {...form.field('event_public_ids')}
      />
      <Input.Wrapper
        label="Metadata"
        labelElement="div"
        description="Such as the sample, batch or recipe"
        error={state.errors.metadata}
      >
        <Stack gap={6} my={6} align="flex-start">
          {state.values.metadata.map((_, index) => (
            <Group key={index} gap={6} wrap="nowrap" w="100%">
              <TextInput
                aria-label={`Key ${index + 1}`}
                placeholder="Key"
                flex={2}
                {...form.field(`metadata.${index}.key`)}
              />
              <TextInput
                aria-label={`Value ${index + 1}`}
                placeholder="Value"
                flex={3}
                {...form.field(`metadata.${index}.text`)}
              />
              <IconButton
                icon={IconX}
                label={`Remove entry ${index + 1}`}
                onClick={() => state.removeListItem('metadata', index)}
              />
            </Group>
          ))}
          <Button
            variant="subtle"
            size="compact-sm"
            leftSection={<IconPlus size={14} />}
            onClick={() => state.insertListItem('metadata', { key: '', text: '' })}
          >
            Add entry
          </Button>
        </Stack>
      </Input.Wrapper>
    </ServerForm>
  );
}
