import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import logo from '../app/logo.svg';

export function Brand(): ReactNode {
  return (
    <Group gap={10} wrap="nowrap">
      <img src={logo} alt="" width={28} height={28} />
      <Text fw={650} size="lg" lts={-0.3}>
        Labwatch
      </Text>
    </Group>
  );
}
