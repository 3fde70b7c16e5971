import { Stack } from '@mantine/core';
import { getRouteApi } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { PageHeader } from '../shared/page-header';
import { DeliveryLog } from './delivery-log';
import { PauseButton, PausedNotice } from './pause';

const route = getRouteApi('/app/webhooks/deliveries');

export function DeliveriesPage(): ReactNode {
  const navigate = route.useNavigate();
  return (
    <>
      <PageHeader title="Deliveries" description="What all webhooks were sent in the last four weeks.">
        <PauseButton />
      </PageHeader>
      <Stack>
        <PausedNotice />
        <DeliveryLog status={route.useSearch().status} onStatus={(status) => void navigate({ search: { status } })} />
      </Stack>
    </>
  );
}
