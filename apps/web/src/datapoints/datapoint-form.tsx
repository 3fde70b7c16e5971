import type { PluginInstance } from '@labwatch/contracts';
import { Alert } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { ChannelSelect } from '../events/channel-select';
import { useChannels } from '../events/queries';
import { sourcesOf, useInstances } from '../plugins/queries';
import { api } from '../shared/api';
import { TIME_ZONE } from '../shared/format';
import { Loaded } from '../shared/loaded';
import { notifyDone } from '../shared/notify';
import { NumberField } from '../shared/number-field';
import { ServerForm, useServerForm } from '../shared/server-form';
import { TimeField } from './time-field';

interface Props {
  channelId?: string;
  close: () => void;
}

/** Waits for the mappings, since nobody may move an output without being told. */
export function DatapointForm(props: Props): ReactNode {
  return <Loaded query={useInstances()}>{(instances) => <Fields {...props} instances={instances} />}</Loaded>;
}

function Fields({ channelId, instances, close }: Props & { instances: PluginInstance[] }): ReactNode {
  const isOutput = (id: string | null): boolean =>
    id !== null && sourcesOf(id, instances).some(({ mapping }) => mapping.direction !== 'input');
  const form = useServerForm({
    initialValues: { event_public_id: channelId ?? null, value: '', timestamp: undefined as string | undefined },
    submit: ({ event_public_id, value, timestamp }) =>
      api.datapoints.create({
        event_public_id: event_public_id ?? '',
        value: Number(value),
        timestamp: isOutput(event_public_id) ? undefined : timestamp,
      }),
    conflictField: 'event_public_id',
    onDone() {
      notifyDone('Datapoint stored');
      close();
    },
  });
  const id = form.state.getValues().event_public_id;
  const unit = useChannels(id ? [id] : []).channels.at(0)?.unit;
  const moves = isOutput(id);

  return (
    <ServerForm form={form} submitLabel={moves ? 'Move the output' : 'Add'} onCancel={close} danger={moves}>
      <ChannelSelect label="Channel" required {...form.field('event_public_id')} />
      <NumberField label={unit ? `Value (${unit})` : 'Value'} required {...form.field('value')} />
      {moves ? (
        <Alert color="yellow" icon={<IconAlertTriangle />}>
          This channel is an output. Adding a value moves the output at once.
        </Alert>
      ) : (
        <TimeField
          label="Time"
          description={`In ${TIME_ZONE}. Empty means now. A sample at the same time is replaced.`}
          {...form.field('timestamp')}
        />
      )}
    </ServerForm>
  );
}
