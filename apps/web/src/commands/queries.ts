import type { Hold, OutputState } from '@labwatch/contracts';
import { useQuery } from '@tanstack/react-query';
import type { UseQueryResult } from '@tanstack/react-query';
import { api } from '../shared/api';

/** Pushes keep these current. This covers one that was lost, and a change to the instances. */
const RECHECK_MS = 10_000;

export const useOutputStates = (): UseQueryResult<OutputState[]> =>
  useQuery({ queryKey: ['commands', 'outputs'], queryFn: api.commands.outputs, refetchInterval: RECHECK_MS });

export const useHolds = (): UseQueryResult<Hold[]> =>
  useQuery({ queryKey: ['commands', 'holds'], queryFn: api.commands.holds, refetchInterval: RECHECK_MS });
