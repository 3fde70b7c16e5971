import type { LabEvent } from '@labwatch/contracts';
import { Button, Group, Modal, Switch, Text, TextInput } from '@mantine/core';
import { IconToggleRight } from '@tabler/icons-react';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { formatDuration, formatValue } from '../../shared/format';
import { commandFault, numberSetting } from './numbers';
import { OutputPanel, useOutput } from './output';
import type { Config, FieldsProps, WidgetKind, WidgetProps } from './widget-kind';

export const actuatorToggle: WidgetKind = {
  label: 'Toggle',
  description: 'Switches an output on or off, and shows the state that it reports.',
  icon: IconToggleRight,
  size: { w: 3, h: 2 },
  channels: 'one',
  commands: true,
  settings: { defaults: { on_value: '', off_value: '', confirm: false }, Fields, check },
  Body: Toggle,
};

interface Position {
  label: string;
  value: number;
}

const positionsOf = (config: Config): [off: Position, on: Position] => [
  { label: 'Off', value: numberSetting(config.off_value, 0) },
  { label: 'On', value: numberSetting(config.on_value, 1) },
];

function Fields({ field }: FieldsProps): ReactNode {
  return (
    <>
      <Group grow align="flex-start">
        <TextInput label="Value for off" placeholder="0" {...field('off_value')} />
        <TextInput label="Value for on" placeholder="1" {...field('on_value')} />
      </Group>
      <Switch label="Ask before switching" {...field('confirm', 'checkbox')} />
    </>
  );
}

function check(config: Config, channels: LabEvent[]): Record<string, string | undefined> {
  const [off, on] = positionsOf(config);
  const channel = channels.at(0);
  const same = on.value === off.value ? 'Must differ from the value for off' : undefined;
  return channel
    ? { off_value: commandFault(off.value, channel), on_value: commandFault(on.value, channel) ?? same }
    : {};
}

/** A button for each position. One switch would send the opposite of a state that may be unknown, or just have changed. */
function Toggle({ channels: [channel], config, operable }: WidgetProps): ReactNode {
  const output = useOutput(channel);
  const [asked, setAsked] = useState<Position>();
  const positions = positionsOf(config);
  const describe = (value: number): string =>
    positions.find((position) => position.value === value)?.label ?? formatValue(value, channel.unit);
  const binary = positions.every(({ value }, index) => value === index) && channel.max_value === 1;

  function send({ value }: Position): void {
    setAsked(undefined);
    output.send(value);
  }

  return (
    <OutputPanel output={output} operable={operable} describe={describe}>
      <Button.Group aria-label={`Switch ${channel.name}`}>
        {positions.map((position) => (
          <Button
            key={position.label}
            flex={1}
            px={4}
            variant={output.observed === position.value ? 'filled' : 'default'}
            aria-pressed={output.observed === position.value}
            loading={output.sending === position.value}
            // Two commands under way could arrive in either order.
            disabled={output.locked || (output.sending !== undefined && output.sending !== position.value)}
            onClick={() => (config.confirm ? setAsked(position) : send(position))}
          >
            {binary ? position.label : `${position.label} (${formatValue(position.value, channel.unit)})`}
          </Button>
        ))}
      </Button.Group>
      <Modal opened={asked !== undefined} onClose={() => setAsked(undefined)} title="Switch this output?">
        {asked && (
          <>
            <Text size="sm">
              {channel.name} will be set to {`${asked.value} ${channel.unit}`.trim()}
              {output.holdSeconds !== null && ` for ${formatDuration(output.holdSeconds)}`}.
            </Text>
            <Group justify="flex-end" gap="sm" mt="md">
              <Button variant="default" data-autofocus onClick={() => setAsked(undefined)}>
                Cancel
              </Button>
              <Button onClick={() => send(asked)}>Switch {asked.label.toLowerCase()}</Button>
            </Group>
          </>
        )}
      </Modal>
    </OutputPanel>
  );
}
