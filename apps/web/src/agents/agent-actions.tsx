import type { AgentInfo } from '@labwatch/contracts';
import { IconKey, IconPencil, IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { api } from '../shared/api';
import { confirmLoss, openDialog } from '../shared/dialogs';
import { formatCount } from '../shared/format';
import { IconButton } from '../shared/icon-button';
import { AgentForm } from './agent-form';
import type { Enrolling } from './enrolment';

interface Props {
  agent: AgentInfo;
  onToken: (agent: Enrolling) => void;
  onDeleted: () => void;
}

function lossOf({ online, instance_count }: AgentInfo): string {
  const instances = `Its ${formatCount(instance_count, 'plugin instance')} will be disabled.`;
  const machine = online
    ? 'It sets its outputs to their safe values and stops recording.'
    : 'It is offline and cannot be told, so stop it on its computer.';
  return `${instance_count > 0 ? instances : ''} ${machine} Samples that it has not yet sent will be lost.`.trim();
}

export function AgentActions({ agent, onToken, onDeleted }: Props): ReactNode {
  const { public_id, name, local } = agent;
  const rename = (): void =>
    openDialog('Rename agent', (close) => (
      <AgentForm name={name} save={(typed) => api.agents.update(public_id, { name: typed })} close={close} />
    ));
  const rotate = (): void =>
    confirmLoss({
      title: `Replace the token of “${name}”?`,
      consequence:
        'The agent is disconnected at once. It goes on recording, and sends its samples once you start it with the new line.',
      confirmLabel: 'Replace token',
      action: async () => onToken({ ...(await api.agents.rotateToken(public_id)), name }),
    });
  const remove = (): void =>
    confirmLoss({
      title: `Delete “${name}”?`,
      consequence: lossOf(agent),
      confirmLabel: 'Delete agent',
      action: () => api.agents.delete(public_id).then(onDeleted),
    });
  return (
    <>
      <IconButton icon={IconPencil} label="Rename" onClick={rename} />
      {!local && <IconButton icon={IconKey} label="New token" onClick={rotate} />}
      {!local && <IconButton icon={IconTrash} label="Delete" onClick={remove} />}
    </>
  );
}
