import { TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { ServerForm, useServerForm } from '../shared/server-form';

interface Props {
  /** Left out for a new agent. */
  name?: string;
  save: (name: string) => Promise<unknown>;
  close: () => void;
}

export function AgentForm({ name = '', save, close }: Props): ReactNode {
  const form = useServerForm({ initialValues: { name }, submit: (values) => save(values.name), onDone: close });
  return (
    <ServerForm form={form} submitLabel={name ? 'Save' : 'Create'} onCancel={close}>
      <TextInput
        label="Name"
        description="Where it stands, such as “Furnace Pi”"
        required
        data-autofocus
        {...form.field('name')}
      />
    </ServerForm>
  );
}
