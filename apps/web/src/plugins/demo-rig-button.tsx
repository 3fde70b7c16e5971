import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { Allow } from '../auth/user';
import { api } from '../shared/api';
import { useAction } from '../shared/use-action';

export function DemoRigButton(): ReactNode {
  const add = useAction(api.plugins.addDemo, 'Added the demo rig and its dashboard');
  return (
    <Allow role="admin">
      <Button loading={add.pending} onClick={() => add.run()}>
        Add the demo rig
      </Button>
    </Allow>
  );
}
