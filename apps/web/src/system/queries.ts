import type { SystemHealth } from '@labwatch/contracts';
import { useQuery } from '@tanstack/react-query';
import type { UseQueryResult } from '@tanstack/react-query';
import { api } from '../shared/api';

export const useHealth = (): UseQueryResult<SystemHealth> =>
  useQuery({ queryKey: ['system', 'health'], queryFn: api.system.health, refetchInterval: 10_000 });
