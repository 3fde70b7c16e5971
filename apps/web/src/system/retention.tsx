import { Alert, Checkbox, Stack } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { countSamples } from '../datapoints/count-samples';
import { serverNow } from '../live/clock';
import { api } from '../shared/api';
import { formatCount, toIso } from '../shared/format';

const DAY_MS = 86_400_000;
const LONGEST_DAYS = 36_500;

export const describeRetention = (days: number): string => (days === 0 ? 'Forever' : formatCount(days, 'day'));

export const useGlobalRetention = (): UseQueryResult<number> =>
  useQuery({ queryKey: ['system', 'retention'], queryFn: async () => (await api.system.retention()).retention_days });

interface Props {
  /** Left out for the global retention. */
  channelId?: string;
  before: number;
  after: number;
}

/** Inside a form, says what a shorter retention deletes, and holds the form back until the user agrees. */
export function RetentionLoss({ channelId, before, after }: Props): ReactNode {
  const shorter = after > 0 && after <= LONGEST_DAYS && (before === 0 || after < before);
  const { data: count } = useQuery({
    queryKey: ['datapoints', 'older', channelId, after],
    queryFn: () => countSamples({ event_public_id: channelId, end: toIso(serverNow() - after * DAY_MS) }),
    enabled: shorter,
    gcTime: 0,
  });
  if (!shorter) return null;
  return (
    <Alert color="yellow" icon={<IconAlertTriangle />}>
      <Stack gap="xs">
        <div>
          Samples older than {describeRetention(after)} will be deleted for good, now and from now on.{' '}
          {count === 0 && 'None is that old yet. '}
          {count ? `Up to ${formatCount(count, 'sample')} will be lost at once. ` : ''}
          Samples inside an experiment stay{channelId ? '' : ', and a channel’s own retention comes first'}.
        </div>
        {/* The key withdraws the consent when the number changes. */}
        <Checkbox key={after} required label="Delete the older samples" />
      </Stack>
    </Alert>
  );
}
