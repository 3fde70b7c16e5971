import { Button } from '@mantine/core';
import { IconLayoutDashboard } from '@tabler/icons-react';
import { Navigate } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { Allow } from '../auth/user';
import { api } from '../shared/api';
import { Empty } from '../shared/empty';
import { Loaded } from '../shared/loaded';
import { PageHeader } from '../shared/page-header';
import { useAction } from '../shared/use-action';
import { useDashboards } from './queries';

export function FirstDashboardPage(): ReactNode {
  return (
    <Loaded query={useDashboards()}>
      {([first]) =>
        first ? <Navigate to="/dashboards/$id" params={{ id: first.public_id }} replace /> : <NoDashboards />
      }
    </Loaded>
  );
}

function NoDashboards(): ReactNode {
  const addDemo = useAction(api.plugins.addDemo);
  return (
    <>
      <PageHeader title="Dashboards" />
      <Empty
        icon={IconLayoutDashboard}
        title="No dashboards yet"
        description="A dashboard shows channels as live charts, gauges and numbers."
      >
        <Allow role="admin">
          <Button loading={addDemo.pending} onClick={() => addDemo.run()}>
            Add the demo rig
          </Button>
        </Allow>
      </Empty>
    </>
  );
}
