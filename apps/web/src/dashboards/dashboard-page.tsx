import type { Dashboard } from '@labwatch/contracts';
import { ActionIcon, Button, Menu } from '@mantine/core';
import { IconCheck, IconLayoutDashboard, IconPencil, IconPlus, IconSelector } from '@tabler/icons-react';
import { getRouteApi, Link } from '@tanstack/react-router';
import { lazy, Suspense, useState } from 'react';
import type { ReactNode } from 'react';
import { useCan } from '../auth/user';
import { RangePicker } from '../charts/range-picker';
import { DEFAULT_RANGE, rangeFromSearch, rangeToSearch } from '../charts/time-range';
import type { TimeRange } from '../charts/time-range';
import { Empty } from '../shared/empty';
import { Loaded, Loading } from '../shared/loaded';
import { PageHeader } from '../shared/page-header';
import { DashboardMenu } from './dashboard-menu';
import { useDashboard, useDashboards, useMayChange } from './queries';
import { useLayout } from './use-layout';
import { useMarkers } from './use-markers';
import { WidgetCard } from './widget-card';
import { openWidgetForm } from './widget-form';
import { WidgetGrid } from './widget-grid';

const LayoutEditor = lazy(async () => ({ default: (await import('./layout-editor')).LayoutEditor }));

const route = getRouteApi('/app/dashboards/$id');

export function DashboardPage(): ReactNode {
  const { id } = route.useParams();
  return <Loaded query={useDashboard(id)}>{(dashboard) => <Board key={id} dashboard={dashboard} />}</Loaded>;
}

function Board({ dashboard }: { dashboard: Dashboard }): ReactNode {
  const search = route.useSearch();
  const range = rangeFromSearch(search) ?? DEFAULT_RANGE;
  const navigate = route.useNavigate();
  const setRange = (next: TimeRange): void => void navigate({ search: rangeToSearch(next), resetScroll: false });
  const view = { range, onZoom: setRange, markers: useMarkers(), cursorKey: dashboard.public_id };
  const operable = useCan()('operator');
  const mayChange = useMayChange(dashboard);
  const [editWanted, setEditWanted] = useState(false);
  const editing = editWanted && mayChange;
  const layout = useLayout(dashboard);
  const empty = layout.widgets.length === 0;

  const addButton = (
    <Button
      variant={empty ? 'filled' : 'default'}
      leftSection={<IconPlus size={16} />}
      onClick={() => openWidgetForm(dashboard, undefined, () => setEditWanted(true))}
    >
      Add widget
    </Button>
  );
  const status = layout.saving ? 'Saving…' : 'Changes are saved as you make them';

  return (
    <>
      <PageHeader title={dashboard.name} adornment={!editing && <DashboardSwitcher />} description={editing && status}>
        {editing ? !empty && addButton : <RangePicker range={range} onChange={setRange} />}
        {mayChange && (
          <Button
            variant={editing ? 'filled' : 'default'}
            leftSection={editing ? <IconCheck size={16} /> : <IconPencil size={16} />}
            onClick={() => setEditWanted(!editing)}
          >
            {editing ? 'Done' : 'Edit'}
          </Button>
        )}
        {!editing && <DashboardMenu dashboard={dashboard} search={search} />}
      </PageHeader>
      {empty && (
        <Empty
          icon={IconLayoutDashboard}
          title="This dashboard has no widgets"
          description={mayChange ? 'Add a chart, a gauge, a control or a note.' : 'Its owner or an admin can add some.'}
        >
          {mayChange && addButton}
        </Empty>
      )}
      {!empty && editing ? (
        <Suspense fallback={<Loading />}>
          <LayoutEditor dashboard={dashboard} layout={layout} view={view} />
        </Suspense>
      ) : (
        <WidgetGrid widgets={layout.widgets}>
          {(widget) => <WidgetCard widget={widget} view={view} operable={operable} />}
        </WidgetGrid>
      )}
    </>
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
