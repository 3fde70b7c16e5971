import type { Webhook } from '@labwatch/contracts';
import { Badge, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';

function verdictOf({ enabled, disabled_reason, last_status }: Webhook): [label: string, color: string] {
  if (!enabled) return ['Disabled', disabled_reason ? 'red' : 'gray'];
  if (last_status === 'delivered') return ['Working', 'teal'];
  return last_status === 'failed' || last_status === 'dead_letter' ? ['Failing', 'red'] : ['Not tried yet', 'gray'];
}

export function Health({ webhook }: { webhook: Webhook }): ReactNode {
  const { waiting, dead_letters, disabled_reason, last_status, last_error } = webhook;
  const [label, color] = verdictOf(webhook);
  return (
    <>
      <Group gap={4}>
        <Badge color={color} miw="max-content">
          {label}
        </Badge>
        {waiting > 0 && <Badge color="yellow">{waiting.toLocaleString()} waiting</Badge>}
        {dead_letters > 0 && <Badge color="red">{dead_letters.toLocaleString()} given up</Badge>}
      </Group>
      <Text component="div" size="xs" c="dimmed" fw={400} lineClamp={2} maw={320} className="user-text">
        {disabled_reason ?? (last_status !== 'delivered' && last_error)}
      </Text>
    </>
  );
}
