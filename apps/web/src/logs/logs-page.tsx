import type { LogEntry, LoggingType } from '@labwatch/contracts';
import { Badge, Button, Checkbox, NativeSelect, Text, VisuallyHidden } from '@mantine/core';
import { IconChecks, IconMail, IconMailOpened, IconNotes } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { Allow, useCan } from '../auth/user';
import { useRefreshOn } from '../live/connection';
import { api } from '../shared/api';
import { CreateButton } from '../shared/create-button';
import { Empty } from '../shared/empty';
import { formatDateTime, TIME_ZONE } from '../shared/format';
import { IconButton } from '../shared/icon-button';
import { PageHeader } from '../shared/page-header';
import { PagedTable } from '../shared/paged-table';
import type { Column } from '../shared/paged-table';
import { useAction } from '../shared/use-action';
import { LogForm } from './log-form';
import { LOG_TYPE_OPTIONS, LOG_TYPES } from './log-types';

const COLUMNS: Column<LogEntry>[] = [
  {
    header: 'Level',
    cell: ({ logging_type: type }) => (
      <Badge color={LOG_TYPES[type].color} miw="max-content">
        {LOG_TYPES[type].label}
      </Badge>
    ),
  },
  {
    header: 'Entry',
    cell: ({ content, status_type, created_on }) => (
      <>
        <Text
          size="sm"
          fw={status_type === 'unread' ? 600 : 400}
          pos="relative"
          className="user-text"
          style={{ whiteSpace: 'pre-line' }}
        >
          {status_type === 'unread' && <VisuallyHidden>Unread: </VisuallyHidden>}
          {content}
        </Text>
        <Text size="xs" c="dimmed" hiddenFrom="md">
          {formatDateTime(created_on)}
        </Text>
      </>
    ),
  },
  {
    header: 'Time',
    cell: ({ created_on }) => <span style={{ whiteSpace: 'nowrap' }}>{formatDateTime(created_on)}</span>,
    visibleFrom: 'md',
  },
];

export function LogsPage(): ReactNode {
  useRefreshOn('logs');
  const can = useCan();
  const [type, setType] = useState<LoggingType | ''>('');
  const [unreadOnly, setUnreadOnly] = useState(false);
  const filter = { logging_type: type || undefined, status_type: unreadOnly ? ('unread' as const) : undefined };

  return (
    <>
      <PageHeader title="Logs" description={`What happened, and what people noted. Times in ${TIME_ZONE}.`}>
        <Allow role="operator">
          <MarkAllRead />
          <CreateButton label="Write an entry" form={(close) => <LogForm close={close} />} />
        </Allow>
      </PageHeader>
      <PagedTable
        noun="log entries"
        queryKey={['logs', 'list', filter]}
        load={(query) => api.logs.list({ ...query, ...filter })}
        columns={COLUMNS}
        actions={can('operator') ? (entry) => <ReadToggle entry={entry} /> : undefined}
        filtered={type !== '' || unreadOnly}
        filters={
          <>
            <NativeSelect
              aria-label="Filter by level"
              data={[{ value: '', label: 'All levels' }, ...LOG_TYPE_OPTIONS]}
              value={type}
              onChange={(event) => setType(event.currentTarget.value as LoggingType | '')}
            />
            <Checkbox label="Unread only" py={8} checked={unreadOnly} onChange={() => setUnreadOnly(!unreadOnly)} />
          </>
        }
        empty={
          <Empty icon={IconNotes} title="The log is empty" description="Logins, experiments and faults appear here." />
        }
      />
    </>
  );
}

function ReadToggle({ entry }: { entry: LogEntry }): ReactNode {
  const next = entry.status_type === 'read' ? 'unread' : 'read';
  const mark = useAction(() => api.logs.update(entry.public_id, { status_type: next }));
  return (
    <IconButton icon={next === 'read' ? IconMailOpened : IconMail} label={`Mark ${next}`} onClick={() => mark.run()} />
  );
}

/** Each entry takes a request, so a click marks one page of them at most. */
function MarkAllRead(): ReactNode {
  const { data: unread } = useQuery({
    queryKey: ['logs', 'unread'],
    queryFn: () => api.logs.list({ status_type: 'unread', page_size: 100 }),
  });
  const mark = useAction((entries: LogEntry[]) =>
    Promise.all(entries.map(({ public_id }) => api.logs.update(public_id, { status_type: 'read' }))),
  );
  if (!unread?.total) return null;
  return (
    <Button
      variant="default"
      leftSection={<IconChecks size={16} />}
      loading={mark.pending}
      onClick={() => mark.run(unread.data)}
    >
      Mark {unread.total > unread.data.length ? `the newest ${unread.data.length}` : 'all'} read
    </Button>
  );
}
