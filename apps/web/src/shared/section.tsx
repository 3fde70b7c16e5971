import { Group, Paper, SimpleGrid, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';

interface Props {
  title: string;
  action?: ReactNode;
  children: ReactNode;
}

/** A titled card on a page. */
export function Section({ title, action, children }: Props): ReactNode {
  return (
    <Paper component="section" aria-label={title} p="md" miw={0}>
      <Stack gap="sm">
        <Group justify="space-between" gap="xs">
          <Title order={2} size="h5" className="user-text">
            {title}
          </Title>
          {action}
        </Group>
        {children}
      </Stack>
    </Paper>
  );
}

/** Values under their labels. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }): ReactNode {
  return (
    <SimpleGrid component="dl" minColWidth={140} autoFlow="auto-fit" m={0} verticalSpacing="sm">
      {Object.entries(facts).map(([label, value]) => (
        <div key={label}>
          <Text component="dt" size="xs" c="dimmed">
            {label}
          </Text>
          <Text component="dd" size="sm" fw={500} className="numeric user-text">
            {value}
          </Text>
        </div>
      ))}
    </SimpleGrid>
  );
}
