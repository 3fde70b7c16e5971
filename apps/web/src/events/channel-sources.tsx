import type { LabEvent, PluginInstance } from '@labwatch/contracts';
import { Button, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Allow } from '../auth/user';
import { InstanceStatus } from '../plugins/instance-status';
import { sourcesOf } from '../plugins/queries';
import type { Source } from '../plugins/queries';
import { api } from '../shared/api';
import { curl } from '../shared/curl';
import { Section } from '../shared/section';
import { Snippet } from '../shared/snippet';
import { TextLink } from '../shared/text-link';
import { useAction } from '../shared/use-action';

const TOKEN = '$LABWATCH_TOKEN';
const isPush = ({ plugin_id }: PluginInstance): boolean => plugin_id === 'push';

async function linkToPush({ public_id, name, unit }: LabEvent, instances: PluginInstance[]): Promise<void> {
  const push = instances.find(isPush) ?? (await api.plugins.create({ plugin_id: 'push', instance_name: 'Scripts' }));
  await api.plugins.addChannel(push.public_id, {
    channel_id: public_id,
    channel_name: name.slice(0, 255).replace(/\p{Surrogate}/u, ''),
    direction: 'input',
    unit,
    event_public_id: public_id,
  });
}

/** The plugin instances that a channel is mapped to. */
export function ChannelSources({ channel, instances }: { channel: LabEvent; instances: PluginInstance[] }): ReactNode {
  const sources = sourcesOf(channel.public_id, instances);
  const accept = useAction(() => linkToPush(channel, instances));
  return (
    <Section title="Source">
      {sources.map(({ instance, mapping }) => (
        <Group key={mapping.public_id} gap="xs" fz="sm">
          <TextLink to="/plugins/$id" params={{ id: instance.public_id }} className="user-text">
            {instance.instance_name}
          </TextLink>
          <InstanceStatus instance={instance} />
        </Group>
      ))}
      {sources.length === 0 && (
        <>
          <Text size="sm">
            This channel takes no samples until an admin maps a plugin to it, or lets it accept values from scripts.
          </Text>
          <Allow role="admin">
            <Group>
              <Button variant="default" loading={accept.pending} onClick={() => accept.run()}>
                Accept values from scripts
              </Button>
            </Group>
          </Allow>
        </>
      )}
    </Section>
  );
}

export function ChannelScripts({ channel, sources }: { channel: LabEvent; sources: Source[] }): ReactNode {
  const { public_id: id, min_value, max_value } = channel;
  // A line that is pasted to try it out must not move an output.
  const writable =
    sources.some(({ instance }) => isPush(instance)) && sources.every(({ mapping }) => mapping.direction === 'input');
  return (
    <Section title="From a script">
      <Text size="sm" c="dimmed">
        Set LABWATCH_TOKEN to one of your{' '}
        <TextLink to="/tokens" underline="always">
          API tokens
        </TextLink>
        .
      </Text>
      {writable && (
        <Allow role="operator">
          <Snippet label="Send a value">
            {curl('api/v1/datapoints', TOKEN, {
              event_public_id: id,
              value: Number((min_value / 2 + max_value / 2).toPrecision(3)),
            })}
          </Snippet>
        </Allow>
      )}
      <Snippet label="Read the newest values">{curl(`api/v1/datapoints?event_public_id=${id}`, TOKEN)}</Snippet>
    </Section>
  );
}
