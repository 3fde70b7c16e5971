import type { LabEvent } from '@labwatch/contracts';
import { IconPencil, IconTrash } from '@tabler/icons-react';
import { useNavigate } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { countSamples } from '../datapoints/count-samples';
import { api } from '../shared/api';
import { confirmLoss, openDialog } from '../shared/dialogs';
import { formatCount } from '../shared/format';
import { IconButton } from '../shared/icon-button';
import { notifyFailure } from '../shared/notify';
import { ChannelForm } from './channel-form';

export function ChannelActions({ channel }: { channel: LabEvent }): ReactNode {
  const { public_id: id, name } = channel;
  const navigate = useNavigate();
  const edit = (): void =>
    openDialog(`Edit “${name}”`, (close) => <ChannelForm channel={channel} close={close} />, 'lg');

  async function confirmDelete(): Promise<void> {
    const samples = await countSamples({ event_public_id: id });
    const loss =
      samples > 0
        ? `Its ${formatCount(samples, 'sample')} will be lost for good, also from experiments.`
        : 'It has no samples.';
    confirmLoss({
      title: `Delete “${name}”?`,
      consequence: `${loss} Widgets and plugins that use it are left without a channel.`,
      confirmLabel: 'Delete channel',
      action: () => api.events.delete(id).then(() => navigate({ to: '/channels', replace: true })),
    });
  }

  return (
    <>
      <IconButton icon={IconPencil} label="Edit" onClick={edit} />
      <IconButton icon={IconTrash} label="Delete" onClick={() => void confirmDelete().catch(notifyFailure)} />
    </>
  );
}
