import type { LabEvent } from '@labwatch/contracts';
import { Table } from '@mantine/core';
import { IconTable } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useNow } from '../../live/clock';
import { useReading } from '../../live/readings';
import { StaleBadge } from '../../live/stale-badge';
import { formatDateTime, formatDuration, formatValue } from '../../shared/format';
import type { Millis } from '../../shared/format';
import { Scrolling } from './scrolling';
import type { WidgetKind } from './widget-kind';

const ONE_LINE = { whiteSpace: 'nowrap' } as const;

export const table: WidgetKind = {
  label: 'Table',
  description: 'The newest value of each of several channels, and its age.',
  icon: IconTable,
  size: { w: 6, h: 3 },
  channels: 'many',
  Body: ({ channels }) => (
    <Scrolling>
      <Table stickyHeader horizontalSpacing={4} verticalSpacing={6} className="numeric">
        <Table.Thead c="dimmed" fz="xs">
          <Table.Tr>
            <Table.Th fw={600}>Channel</Table.Th>
            <Table.Th fw={600} ta="right" w="25%">
              Value
            </Table.Th>
            <Table.Th fw={600} ta="right" w="25%">
              Updated
            </Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {channels.map((channel) => (
            <Row key={channel.public_id} channel={channel} />
          ))}
        </Table.Tbody>
      </Table>
    </Scrolling>
  ),
};

function Row({ channel: { public_id, name, unit } }: { channel: LabEvent }): ReactNode {
  const reading = useReading(public_id);
  return (
    <Table.Tr>
      <Table.Td>{name}</Table.Td>
      <Table.Td ta="right" fw={600} c={reading && !reading.stale ? undefined : 'dimmed'} style={ONE_LINE}>
        {reading ? formatValue(reading.value, unit) : '–'}
      </Table.Td>
      <Table.Td ta="right" c="dimmed" style={ONE_LINE}>
        {!reading ? 'Never' : reading.stale ? <StaleBadge since={reading.time} /> : <Age time={reading.time} />}
      </Table.Td>
    </Table.Tr>
  );
}

function Age({ time }: { time: Millis }): ReactNode {
  const seconds = (useNow() - time) / 1000;
  return <span title={formatDateTime(time)}>{seconds < 2 ? 'Now' : `${formatDuration(seconds)} ago`}</span>;
}
