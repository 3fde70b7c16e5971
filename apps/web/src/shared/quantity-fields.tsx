import { ApiError } from '@labwatch/client';
import { Group, Input, NativeSelect, Text } from '@mantine/core';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { NumberField } from './number-field';

interface Props {
  /** Names the input for screen readers. The text around it does that for the eye. */
  name: string;
  /** NaN while the text is no number. */
  value?: number;
  onChange: (value: number) => void;
  error?: ReactNode;
}

function parse(text: string): number {
  const value = text.trim() === '' ? NaN : Number(text);
  return Number.isFinite(value) ? value : NaN;
}

interface Entry {
  text: string;
  /** What the number in the text is multiplied by. */
  scale: number;
}

const valueOf = ({ text, scale }: Entry): number => parse(text) * scale;

/** Keeps what was typed, such as "1e-9", for as long as it stands for the value. `scale` suits any other value. */
function useEntry({ value = NaN, onChange }: Props, scale = 1): [Entry, (change: Partial<Entry>) => void] {
  const [typed, setTyped] = useState<Entry>();
  const entry =
    typed && Object.is(valueOf(typed), value)
      ? typed
      : { text: Number.isNaN(value) ? '' : String(value / scale), scale };
  return [
    entry,
    (change) => {
      setTyped({ ...entry, ...change });
      onChange(valueOf({ ...entry, ...change }));
    },
  ];
}

/** A number with a fixed unit. */
export function QuantityField(props: Props & { unit?: string }): ReactNode {
  const { name, error, unit = '' } = props;
  const [{ text }, change] = useEntry(props);
  const unitWidth = Math.min(16 + 8 * unit.length, 96);
  return (
    <NumberField
      aria-label={name}
      autoComplete="off"
      w={error ? 180 : 76 + unitWidth}
      rightSection={
        <Text span size="sm" c="dimmed" truncate>
          {unit}
        </Text>
      }
      rightSectionWidth={unitWidth}
      rightSectionPointerEvents="none"
      error={error}
      value={text}
      onChange={(event) => change({ text: event.currentTarget.value })}
    />
  );
}

const UNITS = { second: 1, minute: 60, hour: 3600, day: 86_400 };

const roundestUnit = (seconds = 0): number =>
  Object.values(UNITS).findLast((size) => seconds > 0 && seconds % size === 0) ?? 1;

/** A number with a unit of time. Its value is in seconds. */
export function DurationField(props: Props): ReactNode {
  const { name, value, error } = props;
  const [{ text, scale }, change] = useEntry(props, roundestUnit(value));
  const units = Object.entries(UNITS).map(([unit, size]) => ({
    value: String(size),
    label: text === '1' ? unit : `${unit}s`,
  }));
  return (
    <div style={{ width: 180 }}>
      <Group gap={4} wrap="nowrap">
        <NumberField
          aria-label={name}
          autoComplete="off"
          w={68}
          error={Boolean(error)}
          value={text}
          onChange={(event) => change({ text: event.currentTarget.value })}
        />
        <NativeSelect
          aria-label={`Unit of ${name.toLowerCase()}`}
          flex={1}
          data={units}
          value={scale}
          onChange={(event) => change({ scale: Number(event.currentTarget.value) })}
        />
      </Group>
      {error && (
        <Input.Error role="alert" mt={5}>
          {error}
        </Input.Error>
      )}
    </div>
  );
}

/** For a form's `submit`. JSON would send a missing number as null. */
export function requireNumbers(request: object): void {
  const errors = Object.entries(request)
    .filter(([, value]) => Number.isNaN(value))
    .map(([path]) => ({ path, message: 'Must be a number' }));
  if (errors.length > 0) throw new ApiError(422, 'A number is missing.', errors);
}
