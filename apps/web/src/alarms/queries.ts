import { listAll } from '@labwatch/client';
import type { Alarm } from '@labwatch/contracts';
import { useQuery } from '@tanstack/react-query';
import type { UseQueryResult } from '@tanstack/react-query';
import { api } from '../shared/api';

/** Pushes keep the list current. This covers one that was lost. */
const RECHECK_MS = 20_000;

/** At most one for each rule. */
export const useOpenAlarms = (): UseQueryResult<Alarm[]> =>
  useQuery({
    queryKey: ['alarms', 'open'],
    queryFn: () => listAll((page) => api.alarms.list({ ...page, state: 'open' })),
    refetchInterval: RECHECK_MS,
    refetchIntervalInBackground: true,
  });

export const isUnacknowledged = ({ state }: Alarm): boolean => state === 'active' || state === 'cleared';
