import type { AgentInfo } from '@labwatch/contracts';
import { Badge, Stack, Text } from '@mantine/core';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { useCan } from '../auth/user';
import { useRefreshOn } from '../live/connection';
import { api } from '../shared/api';
import { CreateButton } from '../shared/create-button';
import { formatCount, formatDateTime, formatDuration } from '../shared/format';
import { NameCell } from '../shared/name-cell';
import { PageHeader } from '../shared/page-header';
import { PagedTable } from '../shared/paged-table';
import type { Column } from '../shared/paged-table';
import { AgentActions } from './agent-actions';
import { AgentForm } from './agent-form';
import { Enrolment } from './enrolment';
import type { Enrolling } from './enrolment';

/** As often as an agent reports its figures. */
const REFRESH_MS = 5000;

function Health({ agent: { online, last_seen_at, lost_samples } }: { agent: AgentInfo }): ReactNode {
  const away = last_seen_at ? { color: 'red', children: 'Offline' } : { color: 'gray', children: 'Never connected' };
  return (
    <Stack gap={2} align="flex-start">
      <Badge miw="max-content" {...(online ? { color: 'teal', children: 'Online' } : away)} />
      {!online && last_seen_at && (
        <Text size="xs" c="dimmed">
          Last seen {formatDateTime(last_seen_at)}
        </Text>
      )}
      {lost_samples > 0 && (
        <Badge miw="max-content" color="red">
          {formatCount(lost_samples, 'sample')} lost
        </Badge>
      )}
    </Stack>
  );
}

function clockText({ clock_offset_ms: ms }: AgentInfo): string {
  if (ms === null) return '–';
  if (Math.abs(ms) < 1000) return 'Within a second';
  return `${formatDuration(Math.abs(ms) / 1000)} ${ms > 0 ? 'ahead' : 'behind'}, corrected`;
}

const COLUMNS: Column<AgentInfo>[] = [
  {
    header: 'Name',
    cell: ({ name, instance_count }) => <NameCell detail={formatCount(instance_count, 'instance')}>{name}</NameCell>,
  },
  { header: 'Status', cell: (agent) => <Health agent={agent} /> },
  {
    header: 'Waiting to be sent',
    cell: ({ online, spooled_samples }) => (online ? formatCount(spooled_samples, 'sample') : '–'),
    visibleFrom: 'xs',
  },
  { header: 'Clock', cell: clockText, visibleFrom: 'sm' },
  { header: 'Version', cell: ({ version }) => version ?? '–', visibleFrom: 'sm' },
];

export function AgentsPage(): ReactNode {
  const isAdmin = useCan()('admin');
  const [enrolling, setEnrolling] = useState<Enrolling>();
  useRefreshOn('devices', 'agents');
  const create = async (name: string): Promise<void> => setEnrolling({ ...(await api.agents.create({ name })), name });
  const actions = (agent: AgentInfo): ReactNode => (
    <AgentActions
      agent={agent}
      onToken={setEnrolling}
      onDeleted={() => enrolling?.public_id === agent.public_id && setEnrolling(undefined)}
    />
  );

  return (
    <>
      <PageHeader
        title="Agents"
        description="An agent runs drivers on a computer beside the hardware, and keeps recording when the network is down."
      >
        {isAdmin && <CreateButton label="New agent" form={(close) => <AgentForm save={create} close={close} />} />}
      </PageHeader>
      <Stack>
        {enrolling && <Enrolment agent={enrolling} onDone={() => setEnrolling(undefined)} />}
        <PagedTable
          noun="agents"
          queryKey={['agents', 'list']}
          load={api.agents.list}
          refreshMs={REFRESH_MS}
          columns={COLUMNS}
          actions={isAdmin ? actions : undefined}
          empty={null}
        />
      </Stack>
    </>
  );
}
