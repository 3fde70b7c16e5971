import { Box, Group, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { useTabTitle } from './tab-title';

interface Props {
  title: string;
  description?: ReactNode;
  /** Sits right after the title: a badge or a small menu. */
  adornment?: ReactNode;
  /** The page's actions. */
  children?: ReactNode;
}

export function PageHeader({ title, description, adornment, children }: Props): ReactNode {
  useTabTitle('page', title);
  return (
    <Group justify="space-between" gap="sm" mb="md">
      <Box miw={0}>
        <Group gap="xs" wrap="nowrap">
          <Title order={1} size="h3" style={{ overflowWrap: 'anywhere' }}>
            {title}
          </Title>
          {adornment}
        </Group>
        {description && (
          <Text size="sm" c="dimmed">
            {description}
          </Text>
        )}
      </Box>
      <Group gap="xs">{children}</Group>
    </Group>
  );
}
