import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';

interface Props {
  children: ReactNode;
  badges?: ReactNode;
  detail?: ReactNode;
}

/** What names a table's row. */
export function NameCell({ children, badges, detail }: Props): ReactNode {
  return (
    <div className="user-text">
      <Group gap="2px 8px">
        <Text size="sm" fw={500}>
          {children}
        </Text>
        {badges}
      </Group>
      <Text size="xs" c="dimmed">
        {detail}
      </Text>
    </div>
  );
}
