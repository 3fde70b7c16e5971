import { IconTable } from '@tabler/icons-react';
import { createRoute, lazyRouteComponent } from '@tanstack/react-router';
import { appRoute } from '../shared/feature';
import type { Feature } from '../shared/feature';

const time = (value: unknown): string | undefined =>
  typeof value === 'string' && !Number.isNaN(Date.parse(value)) ? new Date(value).toISOString() : undefined;

const validateSearch = (search: Record<string, unknown>): { channel?: string; from?: string; to?: string } => ({
  channel: typeof search.channel === 'string' ? search.channel : undefined,
  from: time(search.from),
  to: time(search.to),
});

const list = createRoute({
  getParentRoute: () => appRoute,
  path: '/datapoints',
  validateSearch,
  component: lazyRouteComponent(() => import('./datapoints-page'), 'DatapointsPage'),
});

export const datapoints = {
  routes: [list],
  nav: [{ label: 'Datapoints', to: '/datapoints', icon: IconTable, section: 'Lab' }],
} satisfies Feature;
