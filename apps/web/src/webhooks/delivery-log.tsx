import type { Delivery, DeliveryStatus } from '@labwatch/contracts';
import { Badge, Button, NativeSelect, Stack, Text } from '@mantine/core';
import { IconBraces, IconRefresh, IconSend } from '@tabler/icons-react';
import { Link } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { api } from '../shared/api';
import { keyIn, optionsOf } from '../shared/choices';
import { openDialog } from '../shared/dialogs';
import { Empty } from '../shared/empty';
import { formatCount, formatDateTime } from '../shared/format';
import { IconButton } from '../shared/icon-button';
import { NameCell } from '../shared/name-cell';
import { PagedTable } from '../shared/paged-table';
import type { Column } from '../shared/paged-table';
import { Facts } from '../shared/section';
import { Snippet } from '../shared/snippet';
import { TextLink } from '../shared/text-link';
import { useAction } from '../shared/use-action';
import { EVENT_TYPES, STATUSES, titleOf } from './labels';
import { REFRESH_MS, useAllWebhooks } from './queries';

const COLORS: Record<DeliveryStatus, string> = {
  pending: 'gray',
  delivered: 'teal',
  failed: 'yellow',
  dead_letter: 'red',
};

const NOTICE: Column<Delivery> = {
  header: 'Notice',
  cell: ({ event_type, created_on, payload }) => {
    const subject = payload.rule ?? payload.experiment ?? payload.device ?? payload.component;
    return (
      <NameCell detail={formatDateTime(created_on)} badges={payload.test === true && <Badge color="gray">Test</Badge>}>
        {EVENT_TYPES[event_type]}
        {typeof subject === 'string' && `: ${subject}`}
      </NameCell>
    );
  },
};

const WEBHOOK: Column<Delivery> = {
  header: 'Webhook',
  cell: ({ webhook_public_id }) => <WebhookLink id={webhook_public_id} />,
  visibleFrom: 'xs',
};

const OUTCOME: Column<Delivery>[] = [
  {
    header: 'Status',
    cell: ({ status }) => (
      <Badge color={COLORS[status]} miw="max-content">
        {STATUSES[status]}
      </Badge>
    ),
  },
  {
    header: 'Answer',
    cell: (delivery) => (
      <>
        <Text size="sm" lineClamp={1} maw={340} className="user-text">
          {answerOf(delivery)}
        </Text>
        <Text size="xs" c="dimmed">
          {formatCount(delivery.attempts, 'attempt')}
          {delivery.status === 'failed' &&
            delivery.next_attempt_on &&
            `, the next on ${formatDateTime(delivery.next_attempt_on)}`}
        </Text>
      </>
    ),
    visibleFrom: 'md',
  },
];

const answerOf = ({ status, last_error, response_code }: Delivery): string =>
  String((status === 'delivered' ? null : last_error) ?? response_code ?? '–');

interface Props {
  /** Without it, the log holds every webhook's deliveries. */
  webhookId?: string;
  status?: DeliveryStatus;
  onStatus: (status: DeliveryStatus | undefined) => void;
}

export function DeliveryLog({ webhookId, status, onStatus }: Props): ReactNode {
  return (
    <PagedTable
      noun="deliveries"
      queryKey={['deliveries', webhookId, status]}
      load={({ page, page_size }) => {
        const query = { page, page_size, status };
        return webhookId ? api.webhooks.deliveries(webhookId, query) : api.webhooks.allDeliveries(query);
      }}
      refreshMs={REFRESH_MS}
      searchable={false}
      filtered={status !== undefined}
      filters={
        <NativeSelect
          aria-label="Status"
          data={[{ value: '', label: 'All deliveries' }, ...optionsOf(STATUSES)]}
          value={status ?? ''}
          onChange={(event) => onStatus(keyIn(STATUSES, event.currentTarget.value))}
        />
      }
      columns={[NOTICE, ...(webhookId ? [] : [WEBHOOK]), ...OUTCOME]}
      actions={(delivery) => <Actions delivery={delivery} />}
      empty={
        <Empty
          icon={IconSend}
          title="Nothing has been sent yet"
          description="Send a test to see that a notice arrives."
        >
          {!webhookId && (
            <Button component={Link} to="/webhooks" variant="default">
              Show the webhooks
            </Button>
          )}
        </Empty>
      }
    />
  );
}

function WebhookLink({ id }: { id: string }): ReactNode {
  const webhook = useAllWebhooks().data?.find(({ public_id }) => public_id === id);
  return (
    <TextLink to="/webhooks/$id" params={{ id }} className="user-text">
      {webhook ? titleOf(webhook) : 'Webhook'}
    </TextLink>
  );
}

function Actions({ delivery }: { delivery: Delivery }): ReactNode {
  const { public_id, webhook_public_id, event_type, status } = delivery;
  const retry = useAction(() => api.webhooks.retry(webhook_public_id, public_id), 'Queued to be sent again');
  const show = (): void => openDialog(EVENT_TYPES[event_type], () => <Details delivery={delivery} />, 'lg');
  return (
    <>
      {(status === 'failed' || status === 'dead_letter') && (
        <IconButton icon={IconRefresh} label="Retry now" loading={retry.pending} onClick={() => retry.run()} />
      )}
      <IconButton icon={IconBraces} label="Show details" onClick={show} />
    </>
  );
}

function Details({ delivery }: { delivery: Delivery }): ReactNode {
  const { status, attempts, created_on, delivered_on, next_attempt_on, response_code, last_error, payload } = delivery;
  return (
    <Stack>
      <Facts
        facts={{
          Status: STATUSES[status],
          Attempts: attempts,
          'Response code': response_code ?? '–',
          Created: formatDateTime(created_on),
          ...(delivered_on && { Delivered: formatDateTime(delivered_on) }),
          ...(next_attempt_on && { 'Next attempt': formatDateTime(next_attempt_on) }),
        }}
      />
      {last_error && <Snippet label="Last error">{last_error}</Snippet>}
      <Snippet label="Notice, before any preset or template">{JSON.stringify(payload, null, 2)}</Snippet>
    </Stack>
  );
}
