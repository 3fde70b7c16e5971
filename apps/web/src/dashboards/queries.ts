import { listAll } from '@labwatch/client';
import type { Dashboard } from '@labwatch/contracts';
import { useQuery } from '@tanstack/react-query';
import type { UseQueryResult } from '@tanstack/react-query';
import { useNavigate } from '@tanstack/react-router';
import { useCan, useUser } from '../auth/user';
import { api } from '../shared/api';

/** How soon a wall display shows what someone changed elsewhere. */
const REFRESH_MS = 15_000;

export const dashboardKey = (id: string): string[] => ['dashboards', id];

export const useDashboards = (): UseQueryResult<Dashboard[]> =>
  useQuery({ queryKey: ['dashboards'], queryFn: () => listAll(api.dashboards.list) });

export const useDashboard = (id: string): UseQueryResult<Dashboard> =>
  useQuery({ queryKey: dashboardKey(id), queryFn: () => api.dashboards.get(id), refetchInterval: REFRESH_MS });

export function useMayChange({ user_public_id }: Dashboard): boolean {
  const can = useCan();
  const user = useUser();
  return can('admin') || (can('operator') && user.public_id === user_public_id);
}

export function useOpenDashboard(): (dashboard: { public_id: string }) => Promise<void> {
  const navigate = useNavigate();
  return ({ public_id: id }) => navigate({ to: '/dashboards/$id', params: { id } });
}
