import { Button } from '@mantine/core';
import { IconAlertTriangle, IconLock, IconMapOff } from '@tabler/icons-react';
import { Link } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { Empty } from '../shared/empty';
import { messageOf } from '../shared/notify';

const home = (
  <Button component={Link} to="/" variant="default">
    Go to the dashboard
  </Button>
);

export function NotFoundPage(): ReactNode {
  return (
    <Empty icon={IconMapOff} title="There is no such page" description="The address may be mistyped or out of date.">
      {home}
    </Empty>
  );
}

export function ForbiddenPage({ role }: { role: string }): ReactNode {
  return (
    <Empty icon={IconLock} title={`This page needs the ${role} role`} description="An admin can change your role.">
      {home}
    </Empty>
  );
}

export function CrashPage({ error }: { error: unknown }): ReactNode {
  return (
    <Empty icon={IconAlertTriangle} title="This page failed" description={messageOf(error)}>
      <Button onClick={() => location.reload()}>Reload</Button>
    </Empty>
  );
}
