import { ApiError } from '@labwatch/client';
import type { LabEvent } from '@labwatch/contracts';
import { useQueries } from '@tanstack/react-query';
import type { UseQueryResult } from '@tanstack/react-query';
import { api } from '../shared/api';

interface Channels {
  /** In the order asked for, without those that have been deleted. */
  channels: LabEvent[];
  loading: boolean;
}

async function getUnlessDeleted(id: string): Promise<LabEvent | null> {
  try {
    return await api.events.get(id);
  } catch (error) {
    if (error instanceof ApiError && error.status === 404) return null;
    throw error;
  }
}

const combine = (results: UseQueryResult<LabEvent | null>[]): Channels => ({
  channels: results.flatMap(({ data }) => data ?? []),
  loading: results.some(({ data }) => data === undefined),
});

export function useChannels(ids: string[]): Channels {
  return useQueries({
    queries: ids.map((id) => ({ queryKey: ['events', id], queryFn: () => getUnlessDeleted(id) })),
    combine,
  });
}
