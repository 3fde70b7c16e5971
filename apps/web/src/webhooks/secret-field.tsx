import { PasswordInput } from '@mantine/core';
import type { PasswordInputProps } from '@mantine/core';
import type { ReactNode } from 'react';

/** For what the server never gives back. `stored` says that it holds a value. */
export function SecretField({ stored, ...props }: PasswordInputProps & { stored: boolean }): ReactNode {
  return (
    <PasswordInput
      // Keeps a browser from filling in the user's own password, which would then be sent to the receiver.
      autoComplete="new-password"
      placeholder={stored ? 'Stored. Type to replace it' : undefined}
      {...props}
    />
  );
}
