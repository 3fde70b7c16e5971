import { Radio, Stack } from '@mantine/core';
import type { RadioGroupProps } from '@mantine/core';
import type { ReactNode } from 'react';

export type Choices<Value extends string = string> = Record<Value, { label: string; description: string }>;

/** One of a few options, each of which needs a line of explanation. */
export function ChoiceField({
  choices,
  ...group
}: Omit<RadioGroupProps, 'children'> & { choices: Choices }): ReactNode {
  return (
    <Radio.Group {...group}>
      <Stack gap="xs" my={6}>
        {Object.entries(choices).map(([value, choice]) => (
          <Radio key={value} value={value} {...choice} />
        ))}
      </Stack>
    </Radio.Group>
  );
}
