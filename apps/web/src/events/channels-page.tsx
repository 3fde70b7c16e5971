import type { LabEvent } from '@labwatch/contracts';
import { Badge, Button } from '@mantine/core';
import { IconActivity } from '@tabler/icons-react';
import { Link, useNavigate } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { Allow, useCan } from '../auth/user';
import { DemoRigButton } from '../plugins/demo-rig-button';
import { api } from '../shared/api';
import { CreateButton } from '../shared/create-button';
import { Empty } from '../shared/empty';
import { formatValue } from '../shared/format';
import { NameCell } from '../shared/name-cell';
import { PageHeader } from '../shared/page-header';
import { PagedTable } from '../shared/paged-table';
import type { Column } from '../shared/paged-table';
import { TextLink } from '../shared/text-link';
import { ChannelActions } from './channel-actions';
import { ChannelForm } from './channel-form';
import { CHANNEL_TYPES } from './channel-types';
import { ChannelValue } from './channel-value';

const COLUMNS: Column<LabEvent>[] = [
  {
    header: 'Name',
    cell: ({ public_id: id, name, group, tags }) => (
      <NameCell
        detail={group}
        badges={tags.map((tag, index) => (
          <Badge key={index} color="gray" size="sm" maw={120}>
            {tag}
          </Badge>
        ))}
      >
        <TextLink to="/channels/$id" params={{ id }}>
          {name}
        </TextLink>
      </NameCell>
    ),
  },
  { header: 'Type', cell: ({ type }) => CHANNEL_TYPES[type], visibleFrom: 'xs' },
  {
    header: 'Limits',
    cell: ({ min_value, max_value, unit }) => `${formatValue(min_value)} to ${formatValue(max_value, unit)}`,
    visibleFrom: 'md',
  },
  { header: 'Value', cell: ({ public_id, unit }) => <ChannelValue id={public_id} unit={unit} />, align: 'right' },
];

export function ChannelsPage(): ReactNode {
  const can = useCan();
  const navigate = useNavigate();
  const show = (id: string): void => void navigate({ to: '/channels/$id', params: { id } });
  return (
    <>
      <PageHeader title="Channels" description="Everything that is measured or controlled. The API calls them events.">
        <Allow role="operator">
          <CreateButton
            label="New channel"
            dialogSize="lg"
            form={(close) => <ChannelForm close={close} onCreated={show} />}
          />
        </Allow>
      </PageHeader>
      <PagedTable
        noun="channels"
        queryKey={['events', 'table']}
        load={api.events.list}
        refreshMs={10_000}
        columns={COLUMNS}
        actions={can('operator') ? (channel) => <ChannelActions channel={channel} /> : undefined}
        empty={
          <Empty
            icon={IconActivity}
            title="No channels yet"
            description="A plugin brings its own channels. For a script, create a channel and send values to it."
          >
            <DemoRigButton />
            <Button component={Link} to="/plugins" variant="default">
              Go to plugins
            </Button>
          </Empty>
        }
      />
    </>
  );
}
