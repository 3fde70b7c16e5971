import { TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { openDialog } from '../shared/dialogs';
import { ServerForm, useServerForm } from '../shared/server-form';

export const NAME_LENGTH = 255;

export function copyName(name: string): string {
  const marked = `${name} (copy)`;
  return marked.length > NAME_LENGTH ? name : marked;
}

interface Question {
  title: string;
  submitLabel: string;
  name?: string;
  save: (name: string) => Promise<unknown>;
}

export function askForName(question: Question): void {
  openDialog(question.title, (close) => <NameForm {...question} close={close} />);
}

function NameForm({ name = '', submitLabel, save, close }: Question & { close: () => void }): ReactNode {
  const form = useServerForm({ initialValues: { name }, submit: (values) => save(values.name), onDone: close });
  return (
    <ServerForm form={form} submitLabel={submitLabel} onCancel={close}>
      <TextInput label="Name" required data-autofocus {...form.field('name')} />
    </ServerForm>
  );
}
