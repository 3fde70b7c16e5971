import { Badge } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatDateTime, formatDuration } from '../shared/format';
import type { Millis } from '../shared/format';
import { useNow } from './clock';

export function StaleBadge({ since }: { since: Millis }): ReactNode {
  const age = (useNow() - since) / 1000;
  return (
    <Badge color="yellow" size="sm" flex="none" title={`Last sample: ${formatDateTime(since)}`}>
      Stale for {formatDuration(age)}
    </Badge>
  );
}
