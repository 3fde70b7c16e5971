import { Button } from '@mantine/core';
import type { ModalProps } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { openDialog } from './dialogs';

interface Props {
  /** Also the dialog's title. */
  label: string;
  form: (close: () => void) => ReactNode;
  dialogSize?: ModalProps['size'];
}

export function CreateButton({ label, form, dialogSize }: Props): ReactNode {
  return (
    <Button leftSection={<IconPlus size={16} />} onClick={() => openDialog(label, form, dialogSize)}>
      {label}
    </Button>
  );
}
