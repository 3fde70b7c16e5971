import { Alert, Group, Title } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { getRouteApi } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { Allow } from '../auth/user';
import { api } from '../shared/api';
import { CreateButton } from '../shared/create-button';
import { Loaded } from '../shared/loaded';
import { PageHeader } from '../shared/page-header';
import { InstanceActions } from './instance-actions';
import { InstanceStatus } from './instance-status';
import { MappingForm } from './mapping-form';
import { MappingTable } from './mapping-table';
import { STATUS_REFRESH_MS, useDriver } from './queries';

const route = getRouteApi('/app/plugins/$id');

export function InstancePage(): ReactNode {
  const { id } = route.useParams();
  const query = useQuery({
    queryKey: ['plugins', id],
    queryFn: () => api.plugins.get(id),
    refetchInterval: STATUS_REFRESH_MS,
  });
  return (
    <Loaded query={query}>
      {(instance) => (
        <>
          <PageHeader
            title={instance.instance_name}
            adornment={<InstanceStatus instance={instance} />}
            description={<DriverLine id={instance.plugin_id} />}
          >
            <Allow role="admin">
              <InstanceActions instance={instance} />
            </Allow>
          </PageHeader>
          {instance.error_message && (
            <Alert
              color="red"
              icon={<IconAlertTriangle />}
              title="The driver failed, and keeps trying"
              mb="md"
              className="user-text"
            >
              {instance.error_message}
            </Alert>
          )}
          <Group justify="space-between" mb="sm">
            <Title order={2} size="h5">
              Channel mappings
            </Title>
            <Allow role="admin">
              <CreateButton label="Add mapping" form={(close) => <MappingForm instanceId={id} close={close} />} />
            </Allow>
          </Group>
          <MappingTable instanceId={id} />
        </>
      )}
    </Loaded>
  );
}

function DriverLine({ id }: { id: string }): ReactNode {
  const driver = useDriver(id);
  return driver ? `${driver.name} ${driver.version}. ${driver.description}` : id;
}
