import { Center, Paper, PasswordInput, Stack, Text, TextInput, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Brand } from '../shared/brand';
import { ServerForm, useServerForm } from '../shared/server-form';
import { useTabTitle } from '../shared/tab-title';
import { signIn } from './session';

export function SignInPage(): ReactNode {
  useTabTitle('page', 'Sign in');
  const form = useServerForm({ initialValues: { email: '', password: '' }, submit: signIn });

  return (
    <Center component="main" mih="100dvh" p="md">
      <Stack w="100%" maw={380} gap="lg" pb="10vh">
        <Center>
          <Brand />
        </Center>
        <Paper p="xl" shadow="xs">
          <Title order={1} size="h3" mb="md">
            Sign in
          </Title>
          <ServerForm form={form} submitLabel="Sign in">
            <TextInput
              label="E-mail"
              inputMode="email"
              autoComplete="username"
              autoCapitalize="none"
              autoFocus
              required
              withAsterisk={false}
              {...form.field('email')}
            />
            <PasswordInput
              label="Password"
              autoComplete="current-password"
              required
              withAsterisk={false}
              {...form.field('password')}
            />
          </ServerForm>
        </Paper>
        <Text size="xs" c="dimmed" ta="center">
          The first start prints the admin’s password in the terminal.
        </Text>
      </Stack>
    </Center>
  );
}
