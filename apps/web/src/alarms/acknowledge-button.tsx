import type { Alarm } from '@labwatch/contracts';
import { Button } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import type { MouseEvent, ReactNode } from 'react';
import { Allow } from '../auth/user';
import { api } from '../shared/api';
import { useAction } from '../shared/use-action';

export function AcknowledgeButton({ alarm }: { alarm: Alarm }): ReactNode {
  const { run, pending } = useAction(
    () => api.alarms.acknowledge(alarm.public_id),
    `Acknowledged “${alarm.rule_name}”`,
  );
  // The second click of a double click would hit the alarm that has taken this one's place.
  const onClick = ({ detail }: MouseEvent): void => void (detail <= 1 && run());
  return (
    <Allow role="operator">
      <Button variant="default" size="xs" leftSection={<IconCheck size={14} />} loading={pending} onClick={onClick}>
        Acknowledge
      </Button>
    </Allow>
  );
}
