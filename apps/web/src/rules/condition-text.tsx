import type { LabEvent } from '@labwatch/contracts';
import type { ReactNode } from 'react';
import { useAllChannels } from '../events/channel-select';
import { describeCondition } from './condition';
import type { Limits } from './condition';

/** From the one list of all channels, so that a table does not ask for each row's. */
export function useChannel(id: string): { channel?: LabEvent; name: string } {
  const { data } = useAllChannels();
  const channel = data?.find(({ public_id }) => public_id === id);
  return { channel, name: channel?.name ?? (data ? 'A deleted channel' : 'The channel') };
}

/** "Freezer is above -70 °C" */
export function ConditionText({ of }: { of: Limits & { event_public_id: string } }): ReactNode {
  const { channel, name } = useChannel(of.event_public_id);
  return `${name} ${describeCondition(of, channel?.unit)}`;
}
