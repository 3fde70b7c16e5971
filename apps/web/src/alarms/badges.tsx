import type { Alarm, AlarmState, Severity } from '@labwatch/contracts';
import { Badge, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { SEVERITIES, SEVERITY_COLORS, STATES } from './labels';

const STATE_COLORS: Record<AlarmState, string> = {
  active: 'red',
  acknowledged: 'yellow',
  cleared: 'indigo',
  closed: 'gray',
};

export function SeverityBadge({ severity }: { severity: Severity }): ReactNode {
  return (
    <Badge color={SEVERITY_COLORS[severity]} variant={severity === 'critical' ? 'filled' : 'light'} miw="max-content">
      {SEVERITIES[severity]}
    </Badge>
  );
}

export function StateBadges({ alarm: { state, shelved_until } }: { alarm: Alarm }): ReactNode {
  return (
    <Group gap={4}>
      <Badge color={STATE_COLORS[state]} miw="max-content">
        {STATES[state]}
      </Badge>
      {shelved_until && (
        <Badge color="gray" miw="max-content">
          Shelved
        </Badge>
      )}
    </Group>
  );
}
