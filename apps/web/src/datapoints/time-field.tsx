import { TextInput } from '@mantine/core';
import type { TextInputProps } from '@mantine/core';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { toIso } from '../shared/format';

const read = (text: string): string | undefined =>
  Number.isNaN(Date.parse(text)) ? undefined : toIso(Date.parse(text));

function show(time: string | undefined): string {
  if (!time) return '';
  return toIso(Date.parse(time) - new Date(time).getTimezoneOffset() * 60_000).slice(0, 19);
}

interface Props extends Omit<TextInputProps, 'value' | 'onChange'> {
  /** RFC 3339. */
  value?: string;
  onChange: (time: string | undefined) => void;
}

/** A time, typed in the browser's zone. */
export function TimeField({ value, onChange, ...input }: Props): ReactNode {
  // The text is kept apart from the value, so that a half-typed time is not overwritten.
  const [text, setText] = useState(show(value));
  const [seen, setSeen] = useState(value);
  if (value !== seen) {
    setSeen(value);
    if (value !== read(text)) setText(show(value));
  }
  return (
    <TextInput
      type="datetime-local"
      step={1}
      max="2149-12-31T23:59:59"
      {...input}
      value={text}
      onChange={({ currentTarget }) => {
        setText(currentTarget.value);
        onChange(read(currentTarget.value));
      }}
    />
  );
}
