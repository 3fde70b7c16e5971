import { ActionIcon, Menu } from '@mantine/core';
import { IconLayoutDashboard, IconSelector } from '@tabler/icons-react';
import { getRouteApi, Link } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { RangePicker } from '../charts/range-picker';
import { DEFAULT_RANGE, rangeFromSearch, rangeToSearch } from '../charts/time-range';
import type { TimeRange } from '../charts/time-range';
import { useRunningExperiments } from '../experiments/queries';
import { Empty } from '../shared/empty';
import { TIME_ZONE, toMillis } from '../shared/format';
import { Loaded } from '../shared/loaded';
import { PageHeader } from '../shared/page-header';
import { useDashboard, useDashboards } from './queries';
import { WidgetGrid } from './widget-grid';

const route = getRouteApi('/app/dashboards/$id');

export function DashboardPage(): ReactNode {
  const { id } = route.useParams();
  const range = rangeFromSearch(route.useSearch()) ?? DEFAULT_RANGE;
  const navigate = route.useNavigate();
  const setRange = (next: TimeRange): void => void navigate({ search: rangeToSearch(next), resetScroll: false });
  const markers = useRunningExperiments().map(({ name, started_on }) => ({ time: toMillis(started_on), label: name }));

  return (
    <Loaded query={useDashboard(id)}>
      {({ name, widgets }) => (
        <>
          <PageHeader title={name} adornment={<DashboardSwitcher />} description={`Times in ${TIME_ZONE}`}>
            <RangePicker range={range} onChange={setRange} />
          </PageHeader>
          {widgets.length > 0 ? (
            <WidgetGrid widgets={widgets} view={{ range, onZoom: setRange, markers, cursorKey: id }} />
          ) : (
            <Empty icon={IconLayoutDashboard} title="This dashboard has no widgets" />
          )}
        </>
      )}
    </Loaded>
  );
}

function DashboardSwitcher(): ReactNode {
  const { data = [] } = useDashboards();
  if (data.length < 2) return null;
  return (
    <Menu position="bottom-start">
      <Menu.Target>
        <ActionIcon variant="subtle" color="gray" aria-label="Switch dashboard">
          <IconSelector size={18} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown miw={200} maw="90vw" mah="60vh" style={{ overflowY: 'auto' }}>
        {data.map(({ public_id: id, name }) => (
          <Menu.Item key={id} renderRoot={(props) => <Link to="/dashboards/$id" params={{ id }} {...props} />}>
            {name}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
