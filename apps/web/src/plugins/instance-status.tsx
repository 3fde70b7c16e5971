import type { PluginInstance } from '@labwatch/contracts';
import { Badge } from '@mantine/core';
import type { ReactNode } from 'react';

const STATUSES = {
  connected: { color: 'teal', children: 'Connected' },
  demo: { color: 'indigo', children: 'Demo' },
  error: { color: 'red', children: 'Error' },
  inactive: { color: 'gray', children: 'Inactive' },
  disabled: { color: 'gray', children: 'Disabled' },
};

export function InstanceStatus({ instance }: { instance: PluginInstance }): ReactNode {
  return <Badge miw="max-content" {...STATUSES[instance.enabled ? instance.status : 'disabled']} />;
}
