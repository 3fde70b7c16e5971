import type { Webhook } from '@labwatch/contracts';
import { Box, Button, Group, Stack, Text } from '@mantine/core';
import { IconListDetails, IconPlus, IconSend, IconWebhook } from '@tabler/icons-react';
import { Link } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { api } from '../shared/api';
import { Empty } from '../shared/empty';
import { EnabledSwitch } from '../shared/enabled-switch';
import { IconButton } from '../shared/icon-button';
import { NameCell } from '../shared/name-cell';
import { PageHeader } from '../shared/page-header';
import { PagedTable } from '../shared/paged-table';
import type { Column } from '../shared/paged-table';
import { TextLink } from '../shared/text-link';
import { Health } from './health';
import { destinationOf, EVENT_TYPES, titleOf } from './labels';
import { PauseButton, PausedNotice } from './pause';
import { REFRESH_MS, usePresets } from './queries';
import { useTest, WebhookActions } from './webhook-actions';

const COLUMNS: Column<Webhook>[] = [
  { header: 'Webhook', cell: (webhook) => <Name webhook={webhook} /> },
  {
    header: 'Takes',
    cell: ({ events }) => (
      <Text size="sm" lineClamp={2} maw={280}>
        {events.map((type) => EVENT_TYPES[type]).join(', ')}
      </Text>
    ),
    visibleFrom: 'lg',
  },
  { header: 'State', cell: (webhook) => <Health webhook={webhook} />, visibleFrom: 'xs' },
  {
    header: 'Enabled',
    cell: (webhook) => (
      <EnabledSwitch
        name={titleOf(webhook)}
        enabled={webhook.enabled}
        save={(change) => api.webhooks.update(webhook.public_id, change)}
      />
    ),
  },
];

export function WebhooksPage(): ReactNode {
  const add = (label: string): ReactNode => (
    <Button component={Link} to="/webhooks/new" leftSection={<IconPlus size={16} />}>
      {label}
    </Button>
  );
  return (
    <>
      <PageHeader title="Webhooks" description="Where alarms and other notices are sent.">
        <PauseButton />
        <Button
          component={Link}
          to="/webhooks/deliveries"
          variant="default"
          leftSection={<IconListDetails size={16} />}
        >
          Deliveries
        </Button>
        {add('New webhook')}
      </PageHeader>
      <Stack>
        <PausedNotice />
        <PagedTable
          noun="webhooks"
          queryKey={['webhooks', 'list']}
          load={api.webhooks.list}
          refreshMs={REFRESH_MS}
          columns={COLUMNS}
          actions={(webhook) => <RowActions webhook={webhook} />}
          empty={
            <Empty
              icon={IconWebhook}
              title="No webhooks yet"
              description="Alarms show only in this app. Send them to a chat, a pager, an e-mail address or a program of your own."
            >
              {add('Add the first webhook')}
            </Empty>
          }
        />
      </Stack>
    </>
  );
}

function Name({ webhook }: { webhook: Webhook }): ReactNode {
  const preset = usePresets().data?.find(({ id }) => id === webhook.preset);
  return (
    <>
      <NameCell detail={[preset?.name, webhook.name && destinationOf(webhook.url)].filter(Boolean).join(' · ')}>
        <TextLink to="/webhooks/$id" params={{ id: webhook.public_id }}>
          {titleOf(webhook)}
        </TextLink>
      </NameCell>
      <Box hiddenFrom="xs" mt={4}>
        <Health webhook={webhook} />
      </Box>
    </>
  );
}

/** On a phone these are left to the webhook's own page. */
function RowActions({ webhook }: { webhook: Webhook }): ReactNode {
  const test = useTest(webhook);
  return (
    <Group visibleFrom="xs" gap={2} wrap="nowrap">
      <IconButton icon={IconSend} label="Send a test" loading={test.pending} onClick={() => test.run()} />
      <WebhookActions webhook={webhook} />
    </Group>
  );
}
