import { listAll } from '@labwatch/client';
import type { Experiment, ExperimentSummary, Note } from '@labwatch/contracts';
import { useQuery } from '@tanstack/react-query';
import type { UseQueryOptions } from '@tanstack/react-query';
import { api } from '../shared/api';
import { toMillis } from '../shared/format';
import type { RunRange } from './overlay-feed';

const RUNNING_SUMMARY_MS = 10_000;

export const rangeOfRun = ({ started_on, stopped_on }: Experiment): RunRange => ({
  from: toMillis(started_on),
  to: stopped_on ? toMillis(stopped_on) : undefined,
});

export const summaryQuery = ({ public_id, stopped_on }: Experiment): UseQueryOptions<ExperimentSummary> => ({
  queryKey: ['experiments', public_id, 'summary'],
  queryFn: () => api.experiments.summary(public_id),
  // A run that has only just begun shows its charts as soon as there is something to draw.
  ...(!stopped_on && { refetchInterval: ({ state }) => (state.data?.samples === 0 ? 2000 : RUNNING_SUMMARY_MS) }),
});

export const notesQuery = ({ public_id }: Experiment): UseQueryOptions<Note[]> => ({
  queryKey: ['experiments', public_id, 'notes'],
  queryFn: () => api.experiments.notes(public_id),
});

export function useRunningExperiments(): Experiment[] {
  const { data } = useQuery({
    queryKey: ['experiments', 'running'],
    queryFn: () => listAll((page) => api.experiments.list({ ...page, running: true })),
  });
  return data ?? [];
}
