import { Button, Group, TextInput } from '@mantine/core';
import { IconAdjustmentsHorizontal } from '@tabler/icons-react';
import { useState } from 'react';
import type { ReactNode, SyntheticEvent } from 'react';
import { formatValue } from '../../shared/format';
import { parseNumber } from './numbers';
import { OutputPanel, useOutput } from './output';
import type { WidgetKind, WidgetProps } from './widget-kind';

export const setpoint: WidgetKind = {
  label: 'Setpoint',
  description: 'Sends a typed value to an output, within the channel’s limits.',
  icon: IconAdjustmentsHorizontal,
  size: { w: 3, h: 2 },
  channels: 'one',
  commands: true,
  Body: Setpoint,
};

function Setpoint({ channels: [channel], operable }: WidgetProps): ReactNode {
  const { name, unit, min_value, max_value } = channel;
  const output = useOutput(channel);
  const [typed, setTyped] = useState('');
  const busy = output.sending !== undefined;
  const blank = typed.trim() === '';

  function apply(event: SyntheticEvent): void {
    event.preventDefault();
    if (!busy && !blank && !output.locked) output.send(parseNumber(typed), () => setTyped(''));
  }

  return (
    <OutputPanel output={output} operable={operable} describe={(value) => formatValue(value, unit)}>
      <form onSubmit={apply}>
        <Group gap={6} wrap="nowrap">
          {/* Plain text: a number input changes under the wheel, and clamps or drops what was typed. */}
          <TextInput
            aria-label={`New value for ${name}`}
            placeholder={`${min_value} to ${max_value} ${unit}`}
            inputMode={min_value < 0 ? 'text' : 'decimal'}
            autoComplete="off"
            flex={1}
            miw={0}
            value={typed}
            readOnly={busy}
            error={output.problem !== undefined}
            onChange={(event) => {
              setTyped(event.currentTarget.value);
              output.dismiss();
            }}
          />
          <Button type="submit" px="sm" disabled={blank || output.locked} loading={busy}>
            Apply
          </Button>
        </Group>
      </form>
    </OutputPanel>
  );
}
