import type { LogCreate } from '@labwatch/contracts';
import { NativeSelect, Textarea } from '@mantine/core';
import type { ReactNode } from 'react';
import { api } from '../shared/api';
import { ServerForm, useServerForm } from '../shared/server-form';
import { LOG_TYPE_OPTIONS } from './log-types';

const BLANK: LogCreate = { content: '', logging_type: 'info' };

export function LogForm({ close }: { close: () => void }): ReactNode {
  const form = useServerForm({
    initialValues: BLANK,
    submit: (entry) => api.logs.create({ ...entry, content: entry.content.trim() }),
    onDone: close,
  });
  return (
    <ServerForm form={form} submitLabel="Write" onCancel={close}>
      <Textarea
        label="Text"
        description="Up to 500 characters"
        rows={4}
        required
        data-autofocus
        {...form.field('content')}
      />
      <NativeSelect label="Level" data={LOG_TYPE_OPTIONS} {...form.field('logging_type')} />
    </ServerForm>
  );
}
