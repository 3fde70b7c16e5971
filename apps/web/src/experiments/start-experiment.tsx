import { Button, Textarea, TextInput } from '@mantine/core';
import { IconPlayerPlay } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Allow } from '../auth/user';
import { api } from '../shared/api';
import { openDialog } from '../shared/dialogs';
import { ServerForm, useServerForm } from '../shared/server-form';

export function StartExperimentButton(): ReactNode {
  return (
    <Allow role="operator">
      <Button
        leftSection={<IconPlayerPlay size={16} />}
        onClick={() => openDialog('Start an experiment', (close) => <StartForm close={close} />)}
      >
        Start experiment
      </Button>
    </Allow>
  );
}

function StartForm({ close }: { close: () => void }): ReactNode {
  const form = useServerForm({
    initialValues: { name: '', description: '' },
    submit: ({ name, description }) => api.experiments.create({ name, description: description || null }),
    conflictField: 'name',
    onDone: close,
  });
  return (
    <ServerForm form={form} submitLabel="Start" onCancel={close}>
      <TextInput label="Name" required data-autofocus {...form.field('name')} />
      <Textarea label="Description" rows={3} {...form.field('description')} />
    </ServerForm>
  );
}
