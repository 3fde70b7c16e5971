import { TextInput } from '@mantine/core';
import type { TextInputProps } from '@mantine/core';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { toIso, toMillis } from '../shared/format';
import { useTimeZone } from './time-zone';
import { fromWall, toWall } from './zoned-time';

interface Props extends Omit<TextInputProps, 'value' | 'onChange'> {
  /** RFC 3339, or empty. Only the first value is shown, so that a date is not rewritten while it is typed. */
  value?: string;
  onChange: (time: string) => void;
}

/** A time in the page's zone. One that is left alone keeps its microseconds, which the field cannot show. */
export function TimeInput({ value, onChange, ...input }: Props): ReactNode {
  const zone = useTimeZone();
  const [first] = useState(() => (value ? new Date(toWall(toMillis(value), zone)).toISOString().slice(0, 19) : ''));
  return (
    <TextInput
      {...input}
      type="datetime-local"
      step={1}
      min="1900-01-02T00:00"
      max="2149-12-30T00:00"
      defaultValue={first}
      onChange={({ currentTarget }) => {
        const wall = Date.parse(`${currentTarget.value}Z`);
        onChange(Number.isNaN(wall) ? '' : toIso(fromWall(wall, zone)));
      }}
    />
  );
}
