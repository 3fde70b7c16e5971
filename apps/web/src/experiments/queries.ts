import { listAll } from '@labwatch/client';
import type { Experiment } from '@labwatch/contracts';
import { useQuery } from '@tanstack/react-query';
import { api } from '../shared/api';

export function useRunningExperiments(): Experiment[] {
  const { data } = useQuery({
    queryKey: ['experiments', 'running'],
    queryFn: () => listAll((page) => api.experiments.list({ ...page, running: true })),
  });
  return data ?? [];
}
