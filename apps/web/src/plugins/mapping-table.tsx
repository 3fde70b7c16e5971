import type { ChannelMapping, ListQuery, Page } from '@labwatch/contracts';
import { Text } from '@mantine/core';
import { IconArrowsExchange, IconPencil, IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useCan } from '../auth/user';
import { ChannelLink } from '../events/channel-link';
import { ChannelValue } from '../events/channel-value';
import { api } from '../shared/api';
import { confirmLoss, openDialog } from '../shared/dialogs';
import { Empty } from '../shared/empty';
import { IconButton } from '../shared/icon-button';
import { NameCell } from '../shared/name-cell';
import { PagedTable } from '../shared/paged-table';
import type { Column } from '../shared/paged-table';
import { DIRECTIONS, MappingForm } from './mapping-form';

const COLUMNS: Column<ChannelMapping>[] = [
  { header: 'Name', cell: ({ channel_name, channel_id }) => <NameCell detail={channel_id}>{channel_name}</NameCell> },
  { header: 'Direction', cell: ({ direction }) => DIRECTIONS[direction], visibleFrom: 'md' },
  { header: 'Channel', cell: ({ event_public_id: id }) => id && <ChannelLink id={id} />, visibleFrom: 'xs' },
  {
    header: 'Value',
    cell: ({ event_public_id: id, unit }) =>
      id ? (
        <ChannelValue id={id} unit={unit} />
      ) : (
        <Text size="sm" c="dimmed">
          Not recorded
        </Text>
      ),
    align: 'right',
  },
];

/** The API gives all mappings at once, and the push instance may have thousands. */
async function loadPage(instanceId: string, { q = '', page, page_size }: ListQuery): Promise<Page<ChannelMapping>> {
  const found = (await api.plugins.channels(instanceId)).filter(({ channel_name, channel_id }) =>
    `${channel_name} ${channel_id}`.toLowerCase().includes(q.toLowerCase()),
  );
  return { page, page_size, total: found.length, data: found.slice((page - 1) * page_size, page * page_size) };
}

export function MappingTable({ instanceId }: { instanceId: string }): ReactNode {
  const can = useCan();
  return (
    <PagedTable
      key={instanceId}
      noun="mappings"
      queryKey={['plugins', instanceId, 'mappings']}
      load={(query) => loadPage(instanceId, query)}
      columns={COLUMNS}
      actions={can('admin') ? (mapping) => <MappingActions instanceId={instanceId} mapping={mapping} /> : undefined}
      empty={
        <Empty
          icon={IconArrowsExchange}
          title="No mappings yet"
          description="A mapping links one of the device’s inputs or outputs to a channel."
        />
      }
    />
  );
}

function MappingActions(props: { instanceId: string; mapping: ChannelMapping }): ReactNode {
  const { public_id, channel_name: name, direction } = props.mapping;
  const edit = (): void => openDialog(`Edit “${name}”`, (close) => <MappingForm {...props} close={close} />);
  const output = direction === 'input' ? '' : ' The output stays where it is, and can no longer be commanded.';
  const confirmRemove = (): void =>
    confirmLoss({
      title: `Remove “${name}”?`,
      consequence: `Its values are no longer recorded.${output} The channel and its samples stay.`,
      confirmLabel: 'Remove mapping',
      action: () => api.plugins.deleteChannel(props.instanceId, public_id),
    });
  return (
    <>
      <IconButton icon={IconPencil} label="Edit" onClick={edit} />
      <IconButton icon={IconTrash} label="Remove" onClick={confirmRemove} />
    </>
  );
}
