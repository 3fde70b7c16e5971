import type { LabEvent } from '@labwatch/contracts';
import { Box, Group, Stack, Switch, Text } from '@mantine/core';
import { IconNumber123 } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Sparkline } from '../../charts/channel-chart';
import { useReading } from '../../live/readings';
import { StaleBadge } from '../../live/stale-badge';
import { formatValue } from '../../shared/format';
import type { WidgetKind } from './widget-kind';

export const statCard: WidgetKind = {
  label: 'Stat card',
  description: 'The newest value in large figures, above its trend.',
  icon: IconNumber123,
  size: { w: 3, h: 2 },
  channels: 'one',
  settings: {
    defaults: { sparkline: true },
    Fields: ({ field }) => <Switch label="Show the trend" {...field('sparkline', 'checkbox')} />,
  },
  Body: ({ channels: [channel], config, view }) => (
    <Stack h="100%" gap={4}>
      <CurrentValue channel={channel} />
      <Box flex={1} mih={0}>
        {config.sparkline !== false && <Sparkline channel={channel} range={view.range} />}
      </Box>
    </Stack>
  ),
};

function CurrentValue({ channel }: { channel: LabEvent }): ReactNode {
  const reading = useReading(channel.public_id);
  return (
    <Group justify="space-between" gap={4}>
      <Text
        fz={30}
        fw={600}
        lh={1.15}
        lts={-0.5}
        c={reading && !reading.stale ? undefined : 'dimmed'}
        className="numeric"
      >
        {reading ? formatValue(reading.value) : '–'}{' '}
        <Text span size="md" c="dimmed" fw={500} lts={0}>
          {channel.unit}
        </Text>
      </Text>
      {reading?.stale && <StaleBadge since={reading.time} />}
    </Group>
  );
}
