import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import logo from './logo.svg';

/** `compact` leaves only the logo on a phone. */
export function Brand({ compact }: { compact?: boolean }): ReactNode {
  return (
    <Group gap={10} wrap="nowrap">
      <img src={logo} alt="" width={28} height={28} />
      <Text fw={650} size="lg" lts={-0.3} visibleFrom={compact ? 'xs' : undefined}>
        Labwatch
      </Text>
    </Group>
  );
}
