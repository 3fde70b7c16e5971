import { listAll } from '@labwatch/client';
import type { Dashboard } from '@labwatch/contracts';
import { useQuery } from '@tanstack/react-query';
import type { UseQueryResult } from '@tanstack/react-query';
import { api } from '../shared/api';

export const useDashboards = (): UseQueryResult<Dashboard[]> =>
  useQuery({ queryKey: ['dashboards'], queryFn: () => listAll(api.dashboards.list) });

export const useDashboard = (id: string): UseQueryResult<Dashboard> =>
  useQuery({ queryKey: ['dashboards', id], queryFn: () => api.dashboards.get(id) });
