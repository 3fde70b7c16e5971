import type { Dashboard } from '@labwatch/contracts';
import { Anchor, Badge, Button } from '@mantine/core';
import { IconLayoutDashboard, IconPlus, IconUpload } from '@tabler/icons-react';
import { Link } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { Allow, useCan, useUser } from '../auth/user';
import { DemoRigButton } from '../plugins/demo-rig-button';
import { api } from '../shared/api';
import { openDialog } from '../shared/dialogs';
import { Empty } from '../shared/empty';
import { formatDateTime } from '../shared/format';
import { PageHeader } from '../shared/page-header';
import { PagedTable } from '../shared/paged-table';
import type { Column } from '../shared/paged-table';
import { DashboardMenu } from './dashboard-menu';
import { ImportForm } from './import-form';
import { askForName } from './name-form';
import { useDashboards, useOpenDashboard } from './queries';

const COLUMNS: Column<Dashboard>[] = [
  {
    header: 'Name',
    cell: ({ public_id: id, name }) => (
      <Anchor
        size="sm"
        fw={500}
        style={{ overflowWrap: 'anywhere' }}
        renderRoot={(props) => <Link to="/dashboards/$id" params={{ id }} {...props} />}
      >
        {name}
      </Anchor>
    ),
  },
  { header: 'Sharing', cell: (dashboard) => <Sharing dashboard={dashboard} /> },
  { header: 'Widgets', cell: ({ widgets }) => widgets.length, align: 'right', visibleFrom: 'xs' },
  { header: 'Created', cell: ({ created_on }) => formatDateTime(created_on), visibleFrom: 'md' },
];

export function DashboardsPage(): ReactNode {
  const can = useCan();
  const open = useOpenDashboard();
  const { data: all = [] } = useDashboards();
  const hasDemo = all.some(({ name, user_public_id }) => name === 'Demo rig' && user_public_id === null);
  const create = (): void =>
    askForName({
      title: 'New dashboard',
      submitLabel: 'Create',
      save: (name) => api.dashboards.create({ name }).then(open),
    });

  return (
    <>
      <PageHeader title="Dashboards" description="Yours, and those shared with everyone.">
        {all.length > 0 && !hasDemo && <DemoRigButton variant="default" onAdded={open} />}
        <Allow role="operator">
          <Button
            variant="default"
            leftSection={<IconUpload size={16} />}
            onClick={() => openDialog('Import a dashboard', (close) => <ImportForm close={close} />)}
          >
            Import
          </Button>
          <Button leftSection={<IconPlus size={16} />} onClick={create}>
            New dashboard
          </Button>
        </Allow>
      </PageHeader>
      <PagedTable
        noun="dashboards"
        queryKey={['dashboards', 'list']}
        load={api.dashboards.list}
        columns={COLUMNS}
        actions={(dashboard) => <DashboardMenu dashboard={dashboard} />}
        empty={
          <Empty
            icon={IconLayoutDashboard}
            title="No dashboards yet"
            description={
              can('operator')
                ? 'A dashboard shows channels as live charts, gauges and numbers, and controls outputs.'
                : 'Dashboards appear here once an operator or admin shares them.'
            }
          >
            {can('operator') && (
              <>
                <Button onClick={create}>Create a dashboard</Button>
                <DemoRigButton variant="default" onAdded={open} />
              </>
            )}
          </Empty>
        }
      />
    </>
  );
}

function Sharing({ dashboard: { is_global, user_public_id } }: { dashboard: Dashboard }): ReactNode {
  const shared = useUser().public_id === user_public_id ? 'Shared by you' : 'Shared';
  return (
    <Badge color={is_global ? 'teal' : 'gray'} miw="max-content">
      {is_global ? shared : 'Private'}
    </Badge>
  );
}
