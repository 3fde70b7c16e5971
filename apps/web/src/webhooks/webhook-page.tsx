import type { Webhook } from '@labwatch/contracts';
import { Button, Stack } from '@mantine/core';
import { IconSend } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { getRouteApi } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { api } from '../shared/api';
import { formatCount } from '../shared/format';
import { Loaded } from '../shared/loaded';
import { PageHeader } from '../shared/page-header';
import { Facts, Section } from '../shared/section';
import { DeliveryLog } from './delivery-log';
import { Health } from './health';
import { destinationOf, EVENT_TYPES, titleOf } from './labels';
import { PausedNotice } from './pause';
import { REFRESH_MS } from './queries';
import { useTest, WebhookActions } from './webhook-actions';

const route = getRouteApi('/app/webhooks/$id');

export function WebhookPage(): ReactNode {
  const { id } = route.useParams();
  const query = useQuery({
    queryKey: ['webhooks', id],
    queryFn: () => api.webhooks.get(id),
    refetchInterval: REFRESH_MS,
  });
  return <Loaded query={query}>{(webhook) => <Overview webhook={webhook} />}</Loaded>;
}

function Overview({ webhook }: { webhook: Webhook }): ReactNode {
  const { public_id, url, events, rule_public_ids: rules, has_secret, header_names } = webhook;
  const { status } = route.useSearch();
  const navigate = route.useNavigate();
  const test = useTest(webhook);
  return (
    <>
      <PageHeader title={titleOf(webhook)}>
        <Button leftSection={<IconSend size={16} />} loading={test.pending} onClick={() => test.run()}>
          Send a test
        </Button>
        <WebhookActions webhook={webhook} />
      </PageHeader>
      <Stack>
        <PausedNotice />
        <Section title="Details">
          <Facts
            facts={{
              State: <Health webhook={webhook} />,
              'Sends to': destinationOf(url),
              Takes: events.map((type) => EVENT_TYPES[type]).join(', '),
              From: rules?.length ? formatCount(rules.length, 'rule') : 'Every rule',
              Signed: has_secret ? 'Yes' : 'No',
              Headers: header_names.join(', ') || '–',
            }}
          />
        </Section>
        <DeliveryLog
          webhookId={public_id}
          status={status}
          onStatus={(next) => void navigate({ search: { status: next }, resetScroll: false })}
        />
      </Stack>
    </>
  );
}
