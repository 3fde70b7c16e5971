import type { Experiment } from '@labwatch/contracts';
import { Button } from '@mantine/core';
import { IconDownload, IconPlayerStopFilled, IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Allow } from '../auth/user';
import { api, saveToDisk } from '../shared/api';
import { confirmLoss } from '../shared/dialogs';
import { IconButton } from '../shared/icon-button';
import { useAction } from '../shared/use-action';

interface Props {
  experiment: Experiment;
  onDeleted?: () => Promise<void>;
}

export function ExperimentActions({ experiment, onDeleted }: Props): ReactNode {
  const { public_id: id, name, stopped_on } = experiment;
  const stop = useAction(() => api.experiments.stop(id), `Stopped “${name}”`);
  const download = useAction(() => saveToDisk(api.experiments.csv(id)));
  const confirmDelete = (): void =>
    confirmLoss({
      title: `Delete “${name}”?`,
      consequence:
        'Its name, time range and notes will be lost. The measurements stay, but the experiment no longer shields them from the retention limit.',
      confirmLabel: 'Delete experiment',
      action: () => api.experiments.delete(id).then(onDeleted),
    });

  return (
    <>
      {!stopped_on && (
        <Allow role="operator">
          <Button
            variant="default"
            size="xs"
            mr={6}
            leftSection={<IconPlayerStopFilled size={12} />}
            loading={stop.pending}
            onClick={() => stop.run()}
          >
            Stop
          </Button>
        </Allow>
      )}
      <IconButton icon={IconDownload} label="Download CSV" loading={download.pending} onClick={download.run} />
      <Allow role="operator">
        <IconButton icon={IconTrash} label="Delete" onClick={confirmDelete} />
      </Allow>
    </>
  );
}
