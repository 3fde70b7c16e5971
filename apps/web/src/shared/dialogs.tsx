import { Text } from '@mantine/core';
import type { ModalProps } from '@mantine/core';
import { randomId } from '@mantine/hooks';
import { modals } from '@mantine/modals';
import type { ReactNode } from 'react';
import { ServerForm, useServerForm } from './server-form';

export function openDialog(title: string, content: (close: () => void) => ReactNode, size?: ModalProps['size']): void {
  const modalId = randomId();
  modals.open({ modalId, title, size, children: content(() => modals.close(modalId)) });
}

interface Confirmation {
  title: string;
  /** What will be lost, and what will stay. */
  consequence: string;
  confirmLabel: string;
  action: () => Promise<unknown>;
}

/** Asks before something that cannot be undone. The dialog stays open, with the reason, if the action fails. */
export function confirmLoss(confirmation: Confirmation): void {
  openDialog(confirmation.title, (close) => <ConfirmForm {...confirmation} close={close} />);
}

function ConfirmForm({ consequence, confirmLabel, action, close }: Confirmation & { close: () => void }): ReactNode {
  const form = useServerForm({ initialValues: {}, submit: action, onDone: close });
  return (
    <ServerForm form={form} submitLabel={confirmLabel} onCancel={close} danger>
      <Text size="sm" className="user-text">
        {consequence}
      </Text>
    </ServerForm>
  );
}
