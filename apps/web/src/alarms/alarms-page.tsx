import type { Alarm } from '@labwatch/contracts';
import { Box, Button, NativeSelect, SegmentedControl, Text } from '@mantine/core';
import { IconBellCheck, IconHistory, IconX } from '@tabler/icons-react';
import { getRouteApi, Link } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { Allow } from '../auth/user';
import { ZonedTime } from '../charts/time-zone';
import { ChannelSelect } from '../events/channel-select';
import { useNow } from '../live/clock';
import { ConditionText, useChannel } from '../rules/condition-text';
import { api } from '../shared/api';
import { keyIn, optionsOf } from '../shared/choices';
import { Empty } from '../shared/empty';
import { formatDuration, formatValue, toMillis } from '../shared/format';
import { NameCell } from '../shared/name-cell';
import { PageHeader } from '../shared/page-header';
import { PagedTable } from '../shared/paged-table';
import type { Column } from '../shared/paged-table';
import { AlarmActions } from './alarm-actions';
import { SeverityBadge, StateBadges } from './badges';
import { useThresholds } from './chart-overlay';
import type { AlarmSearch } from './feature';
import { SEVERITIES, STATES } from './labels';

const route = getRouteApi('/app/alarms');

const COLUMNS: Column<Alarm>[] = [
  { header: 'Alarm', cell: (alarm) => <Subject alarm={alarm} /> },
  { header: 'State', cell: (alarm) => <State alarm={alarm} />, visibleFrom: 'md' },
  { header: 'Raised', cell: (alarm) => <Times alarm={alarm} />, visibleFrom: 'md' },
];

export function AlarmsPage(): ReactNode {
  const search = route.useSearch();
  const navigate = route.useNavigate();
  const { view, state, severity, channel, rule } = search;
  const change = (changes: AlarmSearch): void => void navigate({ search: (old) => ({ ...old, ...changes }) });
  const filter = {
    state: state ?? (view ? undefined : ('open' as const)),
    severity,
    event_public_id: channel,
    rule_public_id: rule,
  };

  return (
    <>
      <PageHeader
        title="Alarms"
        description="An alarm stays open until it has cleared and someone has acknowledged it."
      >
        <SegmentedControl
          aria-label="Alarms shown"
          data={optionsOf({ open: 'Open', history: 'History' })}
          value={view ?? 'open'}
          onChange={(value) => change({ view: value === 'history' ? value : undefined, state: undefined })}
        />
      </PageHeader>
      <PagedTable
        noun="alarms"
        queryKey={['alarms', 'list', filter]}
        load={(page) => api.alarms.list({ ...page, ...filter })}
        columns={COLUMNS}
        actions={(alarm) => <AlarmActions alarm={alarm} />}
        filters={<Filters search={search} change={change} />}
        filtered={Boolean(state ?? severity ?? channel ?? rule)}
        empty={<NoAlarms history={view === 'history'} showHistory={() => change({ view: 'history' })} />}
      />
    </>
  );
}

function Filters({ search, change }: { search: AlarmSearch; change: (changes: AlarmSearch) => void }): ReactNode {
  const { view, state = '', severity = '', channel = null, rule } = search;
  const states = optionsOf(STATES).filter(({ value }) => view === 'history' || value !== 'closed');
  return (
    <>
      <NativeSelect
        aria-label="State"
        data={[{ value: '', label: 'Any state' }, ...states]}
        value={state}
        onChange={(event) => change({ state: keyIn(STATES, event.currentTarget.value) })}
      />
      <NativeSelect
        aria-label="Severity"
        data={[{ value: '', label: 'Any severity' }, ...optionsOf(SEVERITIES)]}
        value={severity}
        onChange={(event) => change({ severity: keyIn(SEVERITIES, event.currentTarget.value) })}
      />
      <ChannelSelect
        aria-label="Channel"
        placeholder="Any channel"
        w={{ base: '100%', xs: 220 }}
        clearable
        clearButtonProps={{ 'aria-label': 'Any channel' }}
        value={channel}
        onChange={(id) => change({ channel: id ?? undefined })}
      />
      {rule && (
        <Button variant="light" rightSection={<IconX size={14} />} onClick={() => change({ rule: undefined })}>
          One rule only
        </Button>
      )}
    </>
  );
}

function NoAlarms({ history, showHistory }: { history: boolean; showHistory: () => void }): ReactNode {
  // Silence is only good news if something is being watched.
  const unwatched = useThresholds()?.length === 0;
  return (
    <Empty
      icon={history ? IconHistory : IconBellCheck}
      title={history ? 'No alarm has been raised yet' : 'No open alarms'}
      description={
        unwatched
          ? 'No limit is being watched. An admin can write a rule that raises an alarm when a channel leaves its limits.'
          : 'New alarms appear here at once, and in a banner on every page.'
      }
    >
      {!history && (
        <Button variant="default" onClick={showHistory}>
          Show the history
        </Button>
      )}
      <Allow role="admin">
        <Button component={Link} to="/rules/new" variant={unwatched ? 'filled' : 'default'}>
          Write a rule
        </Button>
      </Allow>
    </Empty>
  );
}

function Subject({ alarm }: { alarm: Alarm }): ReactNode {
  const unit = useChannel(alarm.event_public_id).channel?.unit;
  return (
    <>
      <NameCell
        badges={<SeverityBadge severity={alarm.severity} />}
        detail={
          <>
            <ConditionText of={alarm} />
            {alarm.value !== null && ` · raised at ${formatValue(alarm.value, unit)}`}
          </>
        }
      >
        {alarm.rule_name}
      </NameCell>
      <Box hiddenFrom="md" mt={4}>
        <State alarm={alarm} />
        <Times alarm={alarm} />
      </Box>
    </>
  );
}

function State({ alarm }: { alarm: Alarm }): ReactNode {
  const { acknowledged_at, acknowledged_by, shelved_until } = alarm;
  return (
    <>
      <StateBadges alarm={alarm} />
      {acknowledged_at && (
        <Note>
          {alarm.state === 'closed' ? 'Acknowledged by' : 'By'} {acknowledged_by},{' '}
          <ZonedTime time={toMillis(acknowledged_at)} />
        </Note>
      )}
      {shelved_until && (
        <Note>
          Shelved until <ZonedTime time={toMillis(shelved_until)} />
        </Note>
      )}
    </>
  );
}

function Times({ alarm: { raised_at, cleared_at } }: { alarm: Alarm }): ReactNode {
  const now = useNow();
  const duration = formatDuration(((cleared_at ? toMillis(cleared_at) : now) - toMillis(raised_at)) / 1000);
  return (
    <>
      <Text size="sm" style={{ whiteSpace: 'nowrap' }}>
        <ZonedTime time={toMillis(raised_at)} />
      </Text>
      <Note>{cleared_at ? `Cleared after ${duration}` : `Standing for ${duration}`}</Note>
    </>
  );
}

function Note({ children }: { children: ReactNode }): ReactNode {
  return (
    <Text size="xs" c="dimmed" className="user-text">
      {children}
    </Text>
  );
}
