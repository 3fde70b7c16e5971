import { TextInput } from '@mantine/core';
import type { TextInputProps } from '@mantine/core';
import type { ReactNode } from 'react';

/** Holds a number as text. Unlike Mantine's NumberInput it takes an exponent, as in 1e-9 mbar, and never clamps. */
export function NumberField(props: TextInputProps): ReactNode {
  return <TextInput type="number" step="any" {...props} />;
}
