import type { Webhook } from '@labwatch/contracts';
import { IconPencil, IconTrash } from '@tabler/icons-react';
import { useNavigate } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { api } from '../shared/api';
import { confirmLoss } from '../shared/dialogs';
import { formatCount } from '../shared/format';
import { IconButton } from '../shared/icon-button';
import { notifyDone, notifyFailure } from '../shared/notify';
import { useAction } from '../shared/use-action';
import type { Action } from '../shared/use-action';
import { titleOf } from './labels';

/** Sends an example of the first event type that the webhook takes, and says how the receiver answered. */
export function useTest(webhook: Webhook): Action<void> {
  return useAction(async () => {
    const { status, response_code, last_error } = await api.webhooks.test(webhook.public_id, {
      event_type: webhook.events[0],
    });
    const code = response_code === null ? '' : ` (${response_code})`;
    if (status === 'delivered') notifyDone(`“${titleOf(webhook)}” accepted the test${code}`);
    else notifyFailure(`The test of “${titleOf(webhook)}” failed: ${last_error}`);
  });
}

export function WebhookActions({ webhook }: { webhook: Webhook }): ReactNode {
  const { public_id: id, waiting } = webhook;
  const navigate = useNavigate();
  const unsent = waiting > 0 ? `, and ${formatCount(waiting, 'waiting notice')} will never be sent` : '';
  const confirmDelete = (): void =>
    confirmLoss({
      title: `Delete “${titleOf(webhook)}”?`,
      consequence: `Its address, secrets, template and delivery log will be lost${unsent}. To keep them, disable it instead.`,
      confirmLabel: 'Delete webhook',
      async action() {
        await api.webhooks.delete(id);
        await navigate({ to: '/webhooks' });
      },
    });
  return (
    <>
      <IconButton
        icon={IconPencil}
        label="Edit"
        onClick={() => void navigate({ to: '/webhooks/$id/edit', params: { id } })}
      />
      <IconButton icon={IconTrash} label="Delete" onClick={confirmDelete} />
    </>
  );
}
