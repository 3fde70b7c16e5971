import { IconLayoutDashboard } from '@tabler/icons-react';
import { createRoute, lazyRouteComponent } from '@tanstack/react-router';
import { validateRangeSearch } from '../charts/time-range';
import { appRoute } from '../shared/feature';
import type { Feature } from '../shared/feature';

const firstDashboard = lazyRouteComponent(() => import('./first-dashboard-page'), 'FirstDashboardPage');

const home = createRoute({ getParentRoute: () => appRoute, path: '/', component: firstDashboard });

const first = createRoute({ getParentRoute: () => appRoute, path: '/dashboards', component: firstDashboard });

const dashboard = createRoute({
  getParentRoute: () => appRoute,
  path: '/dashboards/$id',
  validateSearch: validateRangeSearch,
  component: lazyRouteComponent(() => import('./dashboard-page'), 'DashboardPage'),
});

export const dashboards = {
  routes: [home, first, dashboard],
  nav: [{ label: 'Dashboards', to: '/dashboards', icon: IconLayoutDashboard, section: 'Lab' }],
} satisfies Feature;
