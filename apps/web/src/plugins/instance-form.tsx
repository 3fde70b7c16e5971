import type { PluginInfo, PluginInstance } from '@labwatch/contracts';
import { Alert, Checkbox, NativeSelect, TextInput } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { AgentSelect } from '../agents/agent-select';
import { api } from '../shared/api';
import { Loaded } from '../shared/loaded';
import { changedFields, ServerForm, useServerForm } from '../shared/server-form';
import { fromDraft, toDraft } from './config-draft';
import { ConfigInput, StoredSecrets } from './config-input';
import { fieldOf } from './config-schema';
import type { Field } from './config-schema';
import { ProbePanel } from './probe-panel';
import { useDrivers } from './queries';

export const hasOutputs = ({ channel_mappings }: PluginInstance): boolean =>
  channel_mappings.some(({ direction }) => direction !== 'input');

interface Props {
  /** Left out for a new one. */
  instance?: PluginInstance;
  close: () => void;
  onCreated?: (id: string) => void;
}

export function InstanceForm(props: Props): ReactNode {
  return <Loaded query={useDrivers()}>{(drivers) => <Fields {...props} drivers={drivers} />}</Loaded>;
}

function Fields({ instance, drivers, close, onCreated }: Props & { drivers: PluginInfo[] }): ReactNode {
  const driverOf = (id: string): PluginInfo | undefined => drivers.find((driver) => driver.id === id);
  const configOf = (id: string): Field => fieldOf(driverOf(id)?.config_schema ?? { title: 'Settings' });
  const plugin_id = instance?.plugin_id ?? drivers[0].id;
  const initialValues = {
    plugin_id,
    instance_name: instance?.instance_name ?? '',
    agent_public_id: instance?.agent_public_id ?? null,
    demo_mode: instance?.demo_mode ?? false,
    enabled: true,
    auto_create_events: true,
    config_json: toDraft(configOf(plugin_id), instance?.config_json ? JSON.parse(instance.config_json) : undefined),
  };

  const form = useServerForm({
    initialValues,
    async submit(values) {
      const config_json = JSON.stringify(
        fromDraft(configOf(values.plugin_id), values.config_json, 'config_json') ?? {},
      );
      if (instance) {
        const changes = changedFields(initialValues, values);
        await api.plugins.update(instance.public_id, {
          ...changes,
          config_json: 'config_json' in changes ? config_json : undefined,
        });
      } else {
        const { public_id } = await api.plugins.create({ ...values, config_json });
        onCreated?.(public_id);
      }
    },
    onDone: close,
  });
  const values = form.state.getValues();
  const changes = changedFields(initialValues, values);
  const driver = driverOf(values.plugin_id);

  function chooseDriver(id: string): void {
    form.state.setValues({ plugin_id: id, config_json: toDraft(configOf(id), undefined) });
    form.state.clearErrors();
  }

  return (
    <ServerForm form={form} submitLabel={instance ? 'Save' : 'Create'} onCancel={close}>
      {!instance && (
        <NativeSelect
          label="Driver"
          description={driver?.description}
          inputWrapperOrder={['label', 'input', 'description', 'error']}
          data={drivers.map(({ id, name }) => ({ value: id, label: name }))}
          autoFocus
          data-autofocus
          {...form.field('plugin_id')}
          onChange={(event) => chooseDriver(event.currentTarget.value)}
        />
      )}
      <TextInput label="Name" required data-autofocus {...form.field('instance_name')} />
      <AgentSelect
        value={values.agent_public_id}
        error={form.state.errors.agent_public_id}
        onChange={(id) => form.state.setFieldValue('agent_public_id', id)}
      />
      <StoredSecrets value={instance?.stored_secrets ?? []}>
        <ConfigInput
          field={configOf(values.plugin_id)}
          path="config_json"
          draft={values.config_json}
          errors={form.state.errors}
          onChange={(draft, path) => {
            form.state.setFieldValue('config_json', draft);
            form.state.clearFieldError(path);
          }}
        />
      </StoredSecrets>
      {driver && (
        <ProbePanel
          key={driver.id}
          driver={driver}
          target={{ instance_public_id: instance?.public_id, agent_public_id: values.agent_public_id }}
          draft={values.config_json}
          onChange={(draft) => form.state.setFieldValue('config_json', draft)}
          onStart={form.clearErrors}
          onError={form.showError}
        />
      )}
      <Checkbox
        label="Demo mode"
        description="Records made-up values, and never connects to the device."
        {...form.field('demo_mode', { type: 'checkbox' })}
      />
      {!instance && (
        <>
          <Checkbox
            label="Create a channel for each input and output"
            {...form.field('auto_create_events', { type: 'checkbox' })}
          />
          <Checkbox label="Start at once" {...form.field('enabled', { type: 'checkbox' })} />
        </>
      )}
      {instance?.enabled &&
        hasOutputs(instance) &&
        ('config_json' in changes || 'demo_mode' in changes || 'agent_public_id' in changes) && (
          <Alert color="yellow" icon={<IconAlertTriangle />}>
            Changing the agent, demo mode, or any setting but the poll interval, restarts the driver and sets its
            outputs to their safe values.
          </Alert>
        )}
    </ServerForm>
  );
}
