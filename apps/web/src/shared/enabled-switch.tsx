import { Switch } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from './use-action';

interface Props {
  /** Of the thing that is switched. */
  name: string;
  enabled: boolean;
  save: (change: { enabled: boolean }) => Promise<unknown>;
}

/** Saves at once, and moves only when the server has agreed. */
export function EnabledSwitch({ name, enabled, save }: Props): ReactNode {
  const { run, pending } = useAction(save);
  return (
    <Switch aria-label={`Enable ${name}`} checked={enabled} onChange={() => !pending && run({ enabled: !enabled })} />
  );
}
