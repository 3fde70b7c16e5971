import { PasswordInput, Stack, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { staySignedIn } from '../auth/session';
import { useUser } from '../auth/user';
import { api } from '../shared/api';
import { notifyDone } from '../shared/notify';
import { PageHeader } from '../shared/page-header';
import { Section } from '../shared/section';
import { fieldError, ServerForm, useServerForm } from '../shared/server-form';
import type { ServerFormState } from '../shared/server-form';
import { ROLES } from './roles';

export function ProfilePage(): ReactNode {
  return (
    <>
      <PageHeader title="Profile" description={`Your role: ${ROLES[useUser().role].label}`} />
      <Stack maw={520}>
        <Section title="Account">
          <AccountForm />
        </Section>
        <Section title="Password">
          <PasswordForm />
        </Section>
      </Stack>
    </>
  );
}

function AccountForm(): ReactNode {
  const { public_id, username, email } = useUser();
  const form = useServerForm({
    initialValues: { username, email },
    submit: (values) => api.users.update(public_id, values),
    onDone: () => notifyDone('Profile saved'),
  });
  return (
    <ServerForm form={form} submitLabel="Save">
      <TextInput label="Username" required autoComplete="nickname" {...form.field('username')} />
      <TextInput
        label="E-mail"
        description="You sign in with it"
        required
        inputMode="email"
        autoComplete="email"
        autoCapitalize="none"
        {...form.field('email')}
      />
    </ServerForm>
  );
}

function PasswordForm(): ReactNode {
  const { public_id } = useUser();
  const form: ServerFormState<{ password: string; repeated: string }> = useServerForm({
    initialValues: { password: '', repeated: '' },
    async submit({ password, repeated }) {
      if (password !== repeated) throw fieldError('repeated', 'Differs from the new password');
      const { email } = await api.auth.me();
      await staySignedIn(() => api.users.update(public_id, { password }), { email, password });
    },
    onDone() {
      form.state.reset();
      notifyDone('Password changed');
    },
  });
  return (
    <ServerForm form={form} submitLabel="Change password">
      <PasswordInput
        label="New password"
        description="At least 8 characters. It signs you out everywhere else. API tokens keep working."
        required
        autoComplete="new-password"
        {...form.field('password')}
      />
      <PasswordInput label="Repeat it" required autoComplete="new-password" {...form.field('repeated')} />
    </ServerForm>
  );
}
