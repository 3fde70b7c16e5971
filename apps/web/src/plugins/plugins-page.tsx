import type { PluginInstance } from '@labwatch/contracts';
import { Text } from '@mantine/core';
import { IconPlug } from '@tabler/icons-react';
import { useNavigate } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { Allow, useCan } from '../auth/user';
import { api } from '../shared/api';
import { CreateButton } from '../shared/create-button';
import { Empty } from '../shared/empty';
import { NameCell } from '../shared/name-cell';
import { PageHeader } from '../shared/page-header';
import { PagedTable } from '../shared/paged-table';
import type { Column } from '../shared/paged-table';
import { TextLink } from '../shared/text-link';
import { DemoRigButton } from './demo-rig-button';
import { InstanceActions } from './instance-actions';
import { InstanceForm } from './instance-form';
import { InstanceStatus } from './instance-status';
import { STATUS_REFRESH_MS, useDriver } from './queries';

const COLUMNS: Column<PluginInstance>[] = [
  { header: 'Name', cell: (instance) => <InstanceName instance={instance} /> },
  { header: 'Channels', cell: ({ channel_mappings }) => channel_mappings.length, visibleFrom: 'xs' },
];

function InstanceName({ instance }: { instance: PluginInstance }): ReactNode {
  const { public_id: id, plugin_id, instance_name, error_message } = instance;
  return (
    <>
      <NameCell detail={useDriver(plugin_id)?.name ?? plugin_id} badges={<InstanceStatus instance={instance} />}>
        <TextLink to="/plugins/$id" params={{ id }}>
          {instance_name}
        </TextLink>
      </NameCell>
      <Text size="xs" c="var(--mantine-color-error)" lineClamp={3} className="user-text">
        {error_message}
      </Text>
    </>
  );
}

export function PluginsPage(): ReactNode {
  const can = useCan();
  const navigate = useNavigate();
  const show = (id: string): void => void navigate({ to: '/plugins/$id', params: { id } });
  return (
    <>
      <PageHeader title="Plugins" description="Each instance runs a driver for one device, and feeds its channels.">
        <Allow role="admin">
          <CreateButton
            label="New instance"
            dialogSize="lg"
            form={(close) => <InstanceForm close={close} onCreated={show} />}
          />
        </Allow>
      </PageHeader>
      <PagedTable
        noun="instances"
        queryKey={['plugins', 'list']}
        load={api.plugins.list}
        refreshMs={STATUS_REFRESH_MS}
        columns={COLUMNS}
        actions={can('admin') ? (instance) => <InstanceActions instance={instance} /> : undefined}
        empty={
          <Empty
            icon={IconPlug}
            title="No instances yet"
            description={
              can('admin')
                ? 'Add one for your device, or try a simulated rig that needs no hardware.'
                : 'An admin can add one.'
            }
          >
            <DemoRigButton />
          </Empty>
        }
      />
    </>
  );
}
