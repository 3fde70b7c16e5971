import { Alert, Button, Group, Text } from '@mantine/core';
import { IconPlayerPause } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { api } from '../shared/api';
import { confirmLoss } from '../shared/dialogs';
import { useAction } from '../shared/use-action';
import { usePaused } from './queries';

export function PauseButton(): ReactNode {
  const confirm = (): void =>
    confirmLoss({
      title: 'Pause all webhooks?',
      consequence:
        'Nobody will be told of anything, critical alarms included, until an admin resumes them. Notices wait meanwhile, and are all sent then.',
      confirmLabel: 'Pause all',
      action: () => api.webhooks.setConfig({ paused: true }),
    });
  return (
    usePaused() === false && (
      <Button variant="default" leftSection={<IconPlayerPause size={16} />} onClick={confirm}>
        Pause all
      </Button>
    )
  );
}

export function PausedNotice(): ReactNode {
  const resume = useAction(() => api.webhooks.setConfig({ paused: false }), 'Webhooks resumed');
  return (
    usePaused() && (
      <Alert color="yellow" py="xs">
        <Group justify="space-between" gap="xs">
          <Text size="sm">
            <b>All webhooks are paused.</b> Notices wait, and nobody is told.
          </Text>
          <Button variant="default" size="xs" loading={resume.pending} onClick={() => resume.run()}>
            Resume
          </Button>
        </Group>
      </Alert>
    )
  );
}
