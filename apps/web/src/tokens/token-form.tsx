import type { NewApiToken, TokenScope } from '@labwatch/contracts';
import { NativeSelect, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useCan } from '../auth/user';
import { serverNow } from '../live/clock';
import { api } from '../shared/api';
import { ChoiceField } from '../shared/choice-field';
import { formatCount, toIso } from '../shared/format';
import { ServerForm, useServerForm } from '../shared/server-form';
import { SCOPES } from './scopes';

const LIFETIMES = [
  { value: '', label: 'Never' },
  ...[1, 7, 30, 90, 365].map((days) => ({ value: String(days), label: `In ${formatCount(days, 'day')}` })),
];

export function TokenForm({
  close,
  onCreated,
}: {
  close: () => void;
  onCreated: (token: NewApiToken) => void;
}): ReactNode {
  const canWrite = useCan()('operator');
  const scope: TokenScope = canWrite ? 'ingest' : 'read';
  const form = useServerForm({
    initialValues: { name: '', scope, expires_at: '' },
    submit: ({ expires_at: days, ...fields }) =>
      api.tokens.create({ ...fields, expires_at: days ? toIso(serverNow() + Number(days) * 86_400_000) : null }),
    onDone(token) {
      onCreated(token);
      close();
    },
  });
  return (
    <ServerForm form={form} submitLabel="Create" onCancel={close}>
      <TextInput
        label="Name"
        description="The script or device that will use it"
        required
        data-autofocus
        {...form.field('name')}
      />
      <ChoiceField
        label="Scope"
        choices={canWrite ? SCOPES : { read: SCOPES.read, full: SCOPES.full }}
        {...form.field('scope')}
      />
      <NativeSelect label="Expires" data={LIFETIMES} {...form.field('expires_at')} />
    </ServerForm>
  );
}
