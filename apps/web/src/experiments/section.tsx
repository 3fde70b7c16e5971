import { Group, Paper, Title } from '@mantine/core';
import type { ReactNode } from 'react';

interface Props {
  title: string;
  action?: ReactNode;
  children: ReactNode;
}

export function Section({ title, action, children }: Props): ReactNode {
  return (
    <Paper component="section" aria-label={title} p="sm" miw={0} style={{ overflowWrap: 'anywhere' }}>
      <Group justify="space-between" mih={30} mb={4}>
        <Title order={2} fz="sm">
          {title}
        </Title>
        {action}
      </Group>
      {children}
    </Paper>
  );
}
