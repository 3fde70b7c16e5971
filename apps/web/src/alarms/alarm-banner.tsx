import type { Alarm } from '@labwatch/contracts';
import { Box, Button, Group, Paper, Text } from '@mantine/core';
import { IconBellRinging } from '@tabler/icons-react';
import { Link } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { ZonedTime } from '../charts/time-zone';
import { useChannels } from '../events/queries';
import { useRefreshOn } from '../live/connection';
import { describeCondition } from '../rules/condition';
import { formatCount, toMillis } from '../shared/format';
import { useTabTitle } from '../shared/tab-title';
import { AcknowledgeButton } from './acknowledge-button';
import { SEVERITIES, SEVERITY_COLORS } from './labels';
import { isUnacknowledged, useOpenAlarms } from './queries';

const GRAVITY = Object.keys(SEVERITIES);

/** What still stands comes before what has passed, then the gravest. The sort is stable, so then the newest. */
const byUrgency = (a: Alarm, b: Alarm): number =>
  Number(a.state === 'cleared') - Number(b.state === 'cleared') ||
  GRAVITY.indexOf(a.severity) - GRAVITY.indexOf(b.severity);

interface Props {
  /** On a wall display: larger, and without buttons, so that a passer-by cannot silence it. */
  kiosk: boolean;
}

/** Sits above every page, so it also keeps every page's alarms current. */
export function AlarmBanner({ kiosk }: Props): ReactNode {
  useRefreshOn('alarms');
  const { data: open = [] } = useOpenAlarms();
  const waiting = open.filter((alarm) => isUnacknowledged(alarm) && !alarm.shelved_until).sort(byUrgency);
  useTabTitle('alert', waiting.length > 0 ? `⚠ ${formatCount(waiting.length, 'alarm')}` : '');
  return waiting.length > 0 && <Banner alarm={waiting[0]} others={waiting.length - 1} kiosk={kiosk} />;
}

function Banner({ alarm, others, kiosk }: Props & { alarm: Alarm; others: number }): ReactNode {
  const channel = useChannels([alarm.event_public_id]).channels.at(0);
  const color = alarm.cleared_at ? 'gray' : SEVERITY_COLORS[alarm.severity];
  const loud = !alarm.cleared_at && alarm.severity === 'critical';
  const tint = `var(--mantine-color-${color}-${loud ? 'filled' : 'light'})`;
  return (
    <Paper
      component="section"
      aria-label="Unacknowledged alarms"
      mb="md"
      px="md"
      py="xs"
      c={loud ? 'white' : `var(--mantine-color-${color}-light-color)`}
      // The tint may be translucent, and the page scrolls beneath it.
      bg={`linear-gradient(${tint}, ${tint}), var(--mantine-color-body)`}
      bd={`1px solid var(--mantine-color-${color}-filled)`}
    >
      <Group gap="6px 16px" justify="flex-end">
        <Group gap="sm" wrap="nowrap" flex="1 1 280px" miw={0}>
          <IconBellRinging size={kiosk ? 32 : 22} style={{ flex: 'none' }} aria-hidden />
          <Box role="alert" miw={0} className="user-text">
            <Text size={kiosk ? 'xl' : 'sm'} fw={650} lineClamp={2}>
              {SEVERITIES[alarm.severity]}: {alarm.rule_name}
              {others > 0 && <Text span inherit fw={400}>{` and ${formatCount(others, 'other alarm')}`}</Text>}
            </Text>
            <Text size={kiosk ? 'md' : 'xs'} lineClamp={2}>
              {alarm.cleared_at
                ? 'Cleared, but not yet acknowledged · raised '
                : `${channel?.name ?? 'Its channel'} ${describeCondition(alarm, channel?.unit)} · since `}
              <ZonedTime time={toMillis(alarm.raised_at)} />
            </Text>
          </Box>
        </Group>
        {!kiosk && (
          <Group gap="xs">
            <AcknowledgeButton key={alarm.public_id} alarm={alarm} />
            <Button component={Link} to="/alarms" variant="default" size="xs">
              View alarms
            </Button>
          </Group>
        )}
      </Group>
    </Paper>
  );
}
