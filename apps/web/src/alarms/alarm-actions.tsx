import type { Alarm } from '@labwatch/contracts';
import { Button, Group, Text } from '@mantine/core';
import { IconBell, IconBellZ, IconChartLine } from '@tabler/icons-react';
import { useNavigate } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { Allow } from '../auth/user';
import { rangeToSearch } from '../charts/time-range';
import { serverNow } from '../live/clock';
import { api } from '../shared/api';
import { openDialog } from '../shared/dialogs';
import { formatDuration, toMillis } from '../shared/format';
import { IconButton } from '../shared/icon-button';
import { DurationField, requireNumbers } from '../shared/quantity-fields';
import { ServerForm, useServerForm } from '../shared/server-form';
import { useAction } from '../shared/use-action';
import { AcknowledgeButton } from './acknowledge-button';
import { isUnacknowledged } from './queries';

const USUAL_SHELVES = [900, 3600, 8 * 3600, 86_400, 7 * 86_400];
const LEAST_CONTEXT_MS = 120_000;

export function AlarmActions({ alarm }: { alarm: Alarm }): ReactNode {
  const navigate = useNavigate();
  const unshelve = useAction(() => api.alarms.unshelve(alarm.public_id), `Unshelved “${alarm.rule_name}”`);
  const shelve = (): void =>
    openDialog(`Shelve “${alarm.rule_name}”`, (close) => <ShelveForm alarm={alarm} close={close} />);

  function explore(): void {
    const raised = toMillis(alarm.raised_at);
    const cleared = alarm.cleared_at ? toMillis(alarm.cleared_at) : undefined;
    const context = Math.round(Math.max(((cleared ?? serverNow()) - raised) / 2, LEAST_CONTEXT_MS));
    const range = { from: raised - context, to: cleared && cleared + context };
    void navigate({ to: '/explore', search: { channels: alarm.event_public_id, ...rangeToSearch(range) } });
  }

  return (
    <Group gap="2px 8px" justify="flex-end" w={{ base: 'min-content', sm: 'max-content' }}>
      {isUnacknowledged(alarm) && <AcknowledgeButton alarm={alarm} />}
      <Group gap={2} wrap="nowrap">
        <Allow role="operator">
          {alarm.shelved_until ? (
            <IconButton icon={IconBell} label="Unshelve" loading={unshelve.pending} onClick={() => unshelve.run()} />
          ) : (
            alarm.state !== 'closed' && <IconButton icon={IconBellZ} label="Shelve" onClick={shelve} />
          )}
        </Allow>
        <IconButton icon={IconChartLine} label="Show on a chart" onClick={explore} />
      </Group>
    </Group>
  );
}

function ShelveForm({ alarm, close }: { alarm: Alarm; close: () => void }): ReactNode {
  const form = useServerForm({
    initialValues: { seconds: 3600 },
    async submit(request) {
      requireNumbers(request);
      return api.alarms.shelve(alarm.public_id, request);
    },
    onDone: close,
  });
  return (
    <ServerForm form={form} submitLabel="Shelve" onCancel={close}>
      <Text size="sm">
        Nobody will be told of this rule’s alarms meanwhile: no banner, no webhook and no e-mail. They are still
        recorded, and the shelf ends by itself.
      </Text>
      <Group gap={6}>
        {USUAL_SHELVES.map((seconds) => (
          <Button
            key={seconds}
            size="xs"
            variant={form.state.values.seconds === seconds ? 'light' : 'default'}
            aria-pressed={form.state.values.seconds === seconds}
            onClick={() => form.state.setFieldValue('seconds', seconds)}
          >
            {formatDuration(seconds)}
          </Button>
        ))}
      </Group>
      <DurationField name="Duration" {...form.field('seconds')} />
    </ServerForm>
  );
}
