import type { User } from '@labwatch/contracts';
import { PasswordInput, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useUser } from '../auth/user';
import { api } from '../shared/api';
import { ChoiceField } from '../shared/choice-field';
import { changedFields, ServerForm, useServerForm } from '../shared/server-form';
import { ROLES } from './roles';

/** Without `user`, creates one. */
export function UserForm({ user, close }: { user?: User; close: () => void }): ReactNode {
  const isSelf = useUser().public_id === user?.public_id;
  const initialValues = {
    username: user?.username ?? '',
    email: user?.email ?? '',
    password: '',
    role: user?.role ?? 'viewer',
  };
  const form = useServerForm({
    initialValues,
    submit: (values) =>
      user ? api.users.update(user.public_id, changedFields(initialValues, values)) : api.users.create(values),
    onDone: close,
  });
  return (
    <ServerForm form={form} submitLabel={user ? 'Save' : 'Create'} onCancel={close}>
      <TextInput label="Username" required autoComplete="off" data-autofocus {...form.field('username')} />
      <TextInput
        label="E-mail"
        required
        inputMode="email"
        autoComplete="off"
        autoCapitalize="none"
        {...form.field('email')}
      />
      {!isSelf && (
        <PasswordInput
          label={user ? 'New password' : 'Password'}
          description={
            user ? 'Empty keeps the present one. A new one signs the user out everywhere.' : 'At least 8 characters'
          }
          required={!user}
          autoComplete="new-password"
          {...form.field('password')}
        />
      )}
      <ChoiceField label="Role" choices={ROLES} {...form.field('role')} />
    </ServerForm>
  );
}
