import { ApiError } from '@labwatch/client';
import { Alert } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { TextLink } from '../shared/text-link';
import { useHealth } from './queries';

export function HealthBanner(): ReactNode {
  const { data, error } = useHealth();
  // Without its database the server cannot check a login, so the refusal is the only finding.
  const faults =
    error instanceof ApiError && error.status === 503
      ? [{ status: 'error', message: error.detail }]
      : (data?.components.filter(({ status }) => status !== 'ok') ?? []);
  if (faults.length === 0) return null;
  return (
    <Alert
      role="status"
      color={faults.some(({ status }) => status === 'error') ? 'red' : 'yellow'}
      icon={<IconAlertTriangle />}
      py="xs"
      mb="md"
      className="user-text"
    >
      {faults.map(({ message }) => message).join(' ')}{' '}
      <TextLink to="/system" c="inherit" underline="always">
        See health
      </TextLink>
    </Alert>
  );
}
