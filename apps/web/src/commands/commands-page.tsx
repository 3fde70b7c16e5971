import type { Command, CommandSource, CommandStatus } from '@labwatch/contracts';
import { Badge, NativeSelect, Stack, Text } from '@mantine/core';
import { IconToggleRight } from '@tabler/icons-react';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { useChannel } from '../rules/condition-text';
import { api } from '../shared/api';
import { keyIn, optionsOf } from '../shared/choices';
import { Empty } from '../shared/empty';
import { formatDateTime, formatDuration, formatValue } from '../shared/format';
import { NameCell } from '../shared/name-cell';
import { PageHeader } from '../shared/page-header';
import { PagedTable } from '../shared/paged-table';
import type { Column } from '../shared/paged-table';
import { HoldsSection } from './holds-section';

const STATUSES: Record<CommandStatus, string> = { 'in-progress': 'In progress', success: 'Success', failed: 'Failed' };
const COLORS: Record<CommandStatus, string> = { 'in-progress': 'blue', success: 'teal', failed: 'red' };
const SOURCES: Record<CommandSource, string> = {
  operator: 'Operator',
  interlock: 'Interlock',
  hold_end: 'End of a hold',
  link_loss: 'Link lost',
  stop: 'Instance stopped',
};

const COLUMNS: Column<Command>[] = [
  {
    header: 'Output',
    cell: ({ event_name, status, output }) => (
      <NameCell badges={<Badge color={COLORS[status]}>{STATUSES[status]}</Badge>} detail={output}>
        {event_name}
      </NameCell>
    ),
  },
  {
    header: 'Commanded',
    align: 'right',
    cell: (command) => (
      <>
        <Value of={command} value={command.value} />
        {command.hold_seconds !== null && (
          <Text size="xs" c="dimmed">
            for {formatDuration(command.hold_seconds)}
          </Text>
        )}
      </>
    ),
  },
  {
    header: 'Read back',
    align: 'right',
    cell: (command) => <Value of={command} value={command.observed_value} />,
    visibleFrom: 'sm',
  },
  {
    header: 'Sent by',
    cell: ({ source, sent_by }) => (
      <NameCell detail={source === 'interlock' && SOURCES[source]}>{sent_by ?? SOURCES[source]}</NameCell>
    ),
    visibleFrom: 'sm',
  },
  { header: 'Time', cell: ({ created_on }) => formatDateTime(created_on), visibleFrom: 'md' },
];

export function CommandsPage(): ReactNode {
  const [status, setStatus] = useState<CommandStatus>();
  return (
    <>
      <PageHeader
        title="Commands"
        description="Which outputs are held, and every write to an output with its outcome."
      />
      <Stack>
        <HoldsSection />
        <div>
          <PagedTable
            noun="commands"
            queryKey={['commands', 'list', status]}
            load={(page) => api.commands.list({ ...page, status })}
            columns={COLUMNS}
            filtered={status !== undefined}
            filters={
              <NativeSelect
                aria-label="Status"
                data={[{ value: '', label: 'Any status' }, ...optionsOf(STATUSES)]}
                value={status ?? ''}
                onChange={(event) => setStatus(keyIn(STATUSES, event.currentTarget.value))}
              />
            }
            empty={
              <Empty
                icon={IconToggleRight}
                title="No output has been moved yet"
                description="Add a toggle or a setpoint to a dashboard to move one."
              />
            }
          />
        </div>
      </Stack>
    </>
  );
}

function Value({ of, value }: { of: Command; value: number | null }): ReactNode {
  const unit = useChannel(of.event_public_id).channel?.unit;
  return <span className="numeric">{value === null ? '–' : formatValue(value, unit)}</span>;
}
