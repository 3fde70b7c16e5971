import type { ReactNode } from 'react';
import { TextLink } from '../shared/text-link';
import { useChannels } from './queries';

export function ChannelLink({ id }: { id: string }): ReactNode {
  const channel = useChannels([id]).channels.at(0);
  return (
    channel && (
      <TextLink to="/channels/$id" params={{ id }} className="user-text">
        {channel.name}
      </TextLink>
    )
  );
}
