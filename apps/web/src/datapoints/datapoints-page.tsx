import type { Datapoint, ListQuery, Page } from '@labwatch/contracts';
import { Box, Button } from '@mantine/core';
import { IconRefresh, IconTable, IconTrash } from '@tabler/icons-react';
import { getRouteApi, Link } from '@tanstack/react-router';
import { useRef, useState } from 'react';
import type { ReactNode } from 'react';
import { Allow, useCan } from '../auth/user';
import { ChannelLink } from '../events/channel-link';
import { ChannelSelect } from '../events/channel-select';
import { useChannels } from '../events/queries';
import { api } from '../shared/api';
import { CreateButton } from '../shared/create-button';
import { confirmLoss } from '../shared/dialogs';
import { Empty } from '../shared/empty';
import { TIME_ZONE, toIso } from '../shared/format';
import { IconButton } from '../shared/icon-button';
import { PageHeader } from '../shared/page-header';
import { PagedTable } from '../shared/paged-table';
import type { Column } from '../shared/paged-table';
import { DatapointForm } from './datapoint-form';
import { TimeField } from './time-field';

const route = getRouteApi('/app/datapoints');

/** The server refuses to skip more. Older samples are reached by setting the range. */
const REACH = 2_000_000;

// prettier-ignore
const sampleTime = new Intl.DateTimeFormat(undefined, {
  year: 'numeric', month: 'short', day: 'numeric',
  hour: '2-digit', minute: '2-digit', second: '2-digit', fractionalSecondDigits: 3, hourCycle: 'h23',
});
const timeOf = ({ timestamp }: Datapoint): string => sampleTime.format(new Date(timestamp));

const COLUMNS: Column<Datapoint>[] = [
  {
    header: 'Time',
    cell: (point) => (
      <>
        <span title={point.timestamp}>{timeOf(point)}</span>
        <Box hiddenFrom="xs" fz="xs">
          <ChannelLink id={point.event_public_id} />
        </Box>
      </>
    ),
  },
  { header: 'Channel', cell: ({ event_public_id }) => <ChannelLink id={event_public_id} />, visibleFrom: 'xs' },
  { header: 'Value', cell: (point) => <ExactValue point={point} />, align: 'right' },
];

function ExactValue({ point }: { point: Datapoint }): ReactNode {
  const unit = useChannels([point.event_public_id]).channels.at(0)?.unit ?? '';
  return `${point.value} ${unit}`;
}

function DeleteButton({ point }: { point: Datapoint }): ReactNode {
  const name = useChannels([point.event_public_id]).channels.at(0)?.name ?? 'this channel';
  const confirm = (): void =>
    confirmLoss({
      title: 'Delete this datapoint?',
      consequence: `The value ${point.value} of “${name}” at ${timeOf(point)} will be lost, also from any experiment.`,
      confirmLabel: 'Delete datapoint',
      action: () => api.datapoints.delete(point.public_id),
    });
  return <IconButton icon={IconTrash} label="Delete" onClick={confirm} />;
}

export function DatapointsPage(): ReactNode {
  const search = route.useSearch();
  const { channel, from, to } = search;
  const navigate = route.useNavigate();
  const setFilter = (change: typeof search): void => void navigate({ search: { ...search, ...change }, replace: true });
  const filtered = Boolean(channel ?? from ?? to);
  const reversed = from !== undefined && to !== undefined && to < from;
  const [refreshes, setRefreshes] = useState(0);
  const can = useCan();

  // Later pages end where the first began. Otherwise new samples would push the same rows onto them.
  const pinnedEnd = useRef<string>(undefined);
  async function load(query: ListQuery): Promise<Page<Datapoint>> {
    const end = reversed ? from : (to ?? (query.page > 1 ? pinnedEnd.current : undefined));
    const page = await api.datapoints.list({ ...query, event_public_id: channel, start: from, end });
    const newest = page.data.at(0);
    if (query.page === 1) pinnedEnd.current = newest && toIso(Date.parse(newest.timestamp) + 1);
    return page;
  }

  return (
    <>
      <PageHeader title="Datapoints" description={`Every stored sample, newest first. Times in ${TIME_ZONE}.`}>
        <Button variant="default" leftSection={<IconRefresh size={16} />} onClick={() => setRefreshes(Date.now())}>
          Refresh
        </Button>
        <Allow role="operator">
          <CreateButton label="Add datapoint" form={(close) => <DatapointForm channelId={channel} close={close} />} />
        </Allow>
      </PageHeader>
      <PagedTable
        noun="datapoints"
        queryKey={['datapoints', 'list', search, refreshes]}
        load={load}
        reach={REACH}
        columns={COLUMNS}
        actions={can('operator') ? (point) => <DeleteButton point={point} /> : undefined}
        searchable={false}
        filtered={filtered}
        filters={
          <>
            <ChannelSelect
              label="Channel"
              placeholder="All channels"
              w={{ base: '100%', xs: 280 }}
              value={channel ?? null}
              onChange={(id) => setFilter({ channel: id ?? undefined })}
            />
            <TimeField
              label="From"
              w={{ base: '100%', xs: 236 }}
              value={from}
              onChange={(from) => setFilter({ from })}
            />
            <TimeField
              label="To"
              w={{ base: '100%', xs: 236 }}
              error={reversed && 'Must not be before the start'}
              value={to}
              onChange={(to) => setFilter({ to })}
            />
            {filtered && (
              <Button variant="subtle" onClick={() => void navigate({ search: {} })}>
                Clear filters
              </Button>
            )}
          </>
        }
        empty={
          <Empty icon={IconTable} title="No datapoints yet" description="They come from plugins and from your scripts.">
            <Button component={Link} to="/plugins" variant="default">
              Go to plugins
            </Button>
          </Empty>
        }
      />
    </>
  );
}
