import type { PluginInstance } from '@labwatch/contracts';
import { IconPencil, IconPlayerPause, IconPlayerPlay, IconTrash } from '@tabler/icons-react';
import { useNavigate } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { api } from '../shared/api';
import { confirmLoss, openDialog } from '../shared/dialogs';
import { formatCount } from '../shared/format';
import { IconButton } from '../shared/icon-button';
import { useAction } from '../shared/use-action';
import { hasOutputs, InstanceForm } from './instance-form';

export function InstanceActions({ instance }: { instance: PluginInstance }): ReactNode {
  const { public_id: id, instance_name: name, enabled, channel_mappings } = instance;
  const navigate = useNavigate();
  const outputs = hasOutputs(instance) ? ' Outputs that have a safe value are set to it.' : '';
  const enable = useAction(() => api.plugins.update(id, { enabled: true }));
  const edit = (): void =>
    openDialog(`Edit “${name}”`, (close) => <InstanceForm instance={instance} close={close} />, 'lg');
  const confirmDisable = (): void =>
    confirmLoss({
      title: `Disable “${name}”?`,
      consequence: `It records nothing until it is enabled again.${outputs}`,
      confirmLabel: 'Disable instance',
      action: () => api.plugins.update(id, { enabled: false }),
    });
  const confirmDelete = (): void =>
    confirmLoss({
      title: `Delete “${name}”?`,
      consequence: `Its settings and ${formatCount(channel_mappings.length, 'mapping')} will be lost, and it stops recording.${outputs} The channels and their samples stay.`,
      confirmLabel: 'Delete instance',
      action: () => api.plugins.delete(id).then(() => navigate({ to: '/plugins', replace: true })),
    });

  return (
    <>
      {enabled ? (
        <IconButton icon={IconPlayerPause} label="Disable" onClick={confirmDisable} />
      ) : (
        <IconButton icon={IconPlayerPlay} label="Enable" onClick={() => enable.run()} />
      )}
      <IconButton icon={IconPencil} label="Edit" onClick={edit} />
      <IconButton icon={IconTrash} label="Delete" onClick={confirmDelete} />
    </>
  );
}
