import type { Hold } from '@labwatch/contracts';
import { Badge, Button, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Allow } from '../auth/user';
import { useChannel } from '../rules/condition-text';
import { api } from '../shared/api';
import { confirmLoss } from '../shared/dialogs';
import { formatDateTime, formatValue } from '../shared/format';
import { NameCell } from '../shared/name-cell';
import { Section } from '../shared/section';
import { HoldText } from './hold-text';
import { useHolds } from './queries';

const STATES: Record<Hold['state'], { label: string; color: string }> = {
  applied: { label: 'Applied', color: 'teal' },
  pending: { label: 'Not confirmed', color: 'orange' },
  failed: { label: 'Failed', color: 'red' },
  outranked: { label: 'Outranked', color: 'gray' },
};

export function HoldsSection(): ReactNode {
  const { data: holds, error } = useHolds();
  const note = error?.message ?? (holds ? holds.length === 0 && 'No output is held.' : 'Loading…');
  return (
    <Section title="Holds">
      {note && (
        <Text size="sm" c="dimmed">
          {note}
        </Text>
      )}
      {holds?.map((hold) => (
        <HoldRow key={hold.public_id} hold={hold} />
      ))}
    </Section>
  );
}

function HoldRow({ hold }: { hold: Hold }): ReactNode {
  const { channel, name } = useChannel(hold.event_public_id);
  const { label, color } = STATES[hold.state];
  const timed = hold.kind === 'timed';
  const action = (): Promise<unknown> => api.commands.release(hold.public_id);
  const release = (): void =>
    confirmLoss(
      timed
        ? {
            title: 'End this hold?',
            consequence: `${name} will go to its safe value now.`,
            confirmLabel: 'End hold',
            action,
          }
        : {
            title: 'Release this interlock?',
            consequence: `The alarm of “${hold.held_by}” still stands, but the rule will not protect ${name} until it is next raised. The output stays where it is, unless another interlock takes it. The release is logged with your name.`,
            confirmLabel: 'Release interlock',
            action,
          },
    );
  return (
    <Group justify="space-between" wrap="nowrap" align="flex-start">
      <NameCell
        badges={
          <>
            <Badge color={timed ? 'blue' : 'red'}>{timed ? 'Timed' : 'Interlock'}</Badge>
            <Badge color={color}>{label}</Badge>
          </>
        }
        detail={
          <>
            <HoldText hold={hold} /> · {timed && `set by ${hold.held_by} · `}since {formatDateTime(hold.started_at)}
            {hold.error_message && ` · ${hold.error_message}`}
          </>
        }
      >
        {name} at {formatValue(hold.value, channel?.unit)}
      </NameCell>
      <Allow role={timed ? 'operator' : 'admin'}>
        <Button variant="default" size="xs" flex="none" onClick={release}>
          {timed ? 'End now' : 'Release'}
        </Button>
      </Allow>
    </Group>
  );
}
