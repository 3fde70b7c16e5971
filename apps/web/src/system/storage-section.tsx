import type { Storage } from '@labwatch/contracts';
import { Button, Progress, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Allow } from '../auth/user';
import { api } from '../shared/api';
import { openDialog } from '../shared/dialogs';
import { formatBytes, formatDateTime, formatValue } from '../shared/format';
import { Loaded } from '../shared/loaded';
import { NumberField } from '../shared/number-field';
import { Facts, Section } from '../shared/section';
import { ServerForm, useServerForm } from '../shared/server-form';
import { describeRetention, RetentionLoss } from './retention';

export function StorageSection(): ReactNode {
  const query = useQuery({ queryKey: ['system', 'storage'], queryFn: api.system.storage, refetchInterval: 30_000 });
  const days = query.data?.retention_days;
  return (
    <Section
      title="Storage"
      action={
        days !== undefined && (
          <Allow role="admin">
            <Button
              variant="default"
              size="xs"
              onClick={() => openDialog('Change retention', (close) => <RetentionForm days={days} close={close} />)}
            >
              Change retention
            </Button>
          </Allow>
        )
      }
    >
      <Loaded query={query}>
        {({ samples, bytes, oldest_sample, retention_days, disk }) => (
          <>
            <Facts
              facts={{
                Samples: samples.toLocaleString(),
                Size: formatBytes(bytes),
                'Bytes a sample': samples > 0 ? formatValue(bytes / samples) : '–',
                'Oldest sample': oldest_sample ? formatDateTime(oldest_sample) : '–',
                Retention: describeRetention(retention_days),
              }}
            />
            {disk && <Disk {...disk} />}
          </>
        )}
      </Loaded>
    </Section>
  );
}

function Disk({ free_bytes, total_bytes }: NonNullable<Storage['disk']>): ReactNode {
  return (
    <div>
      <Progress value={100 * (1 - free_bytes / total_bytes)} aria-label="Disk in use" my={6} />
      <Text size="xs" c="dimmed">
        The data folder’s disk has {formatBytes(free_bytes)} free of {formatBytes(total_bytes)}.
      </Text>
    </div>
  );
}

function RetentionForm({ days, close }: { days: number; close: () => void }): ReactNode {
  const form = useServerForm({
    initialValues: { retention_days: String(days) },
    submit: ({ retention_days }) => api.system.setRetention({ retention_days: Number(retention_days) }),
    onDone: close,
  });
  return (
    <ServerForm form={form} submitLabel="Save" onCancel={close}>
      <NumberField
        label="Retention (days)"
        description="For channels without a retention of their own. 0 keeps all samples."
        required
        data-autofocus
        {...form.field('retention_days')}
      />
      <RetentionLoss before={days} after={Number(form.state.getValues().retention_days)} />
    </ServerForm>
  );
}
