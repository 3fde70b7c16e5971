import type { Created } from '@labwatch/contracts';
import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { Allow } from '../auth/user';
import { api } from '../shared/api';
import { useAction } from '../shared/use-action';

interface Props {
  variant?: 'default';
  /** Gets the id of the rig's dashboard. */
  onAdded?: (dashboard: Created) => unknown;
}

export function DemoRigButton({ variant, onAdded }: Props): ReactNode {
  const add = useAction(() => api.plugins.addDemo().then(onAdded), 'Added the demo rig and its dashboard');
  return (
    <Allow role="admin">
      <Button variant={variant} loading={add.pending} onClick={() => add.run()}>
        Add the demo rig
      </Button>
    </Allow>
  );
}
