import { Box, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useReading } from '../live/readings';
import { StaleBadge } from '../live/stale-badge';
import { formatValue } from '../shared/format';

/** A channel's live value, for a table's cell. */
export function ChannelValue({ id, unit }: { id: string; unit: string }): ReactNode {
  const reading = useReading(id);
  const current = reading && !reading.stale;
  return (
    <Group gap="2px 8px" justify="flex-end" miw={84}>
      {reading?.stale && (
        <Box miw="max-content">
          <StaleBadge since={reading.time} />
        </Box>
      )}
      <Text size="sm" fw={current ? 600 : undefined} c={current ? undefined : 'dimmed'}>
        {reading ? formatValue(reading.value, unit) : 'No data'}
      </Text>
    </Group>
  );
}
