import { IconLayoutDashboard } from '@tabler/icons-react';
import { createRoute, lazyRouteComponent } from '@tanstack/react-router';
import { validateRangeSearch } from '../charts/time-range';
import { appRoute } from '../shared/feature';
import type { Feature } from '../shared/feature';

const home = createRoute({
  getParentRoute: () => appRoute,
  path: '/',
  component: lazyRouteComponent(() => import('./home-page'), 'HomePage'),
});

const list = createRoute({
  getParentRoute: () => appRoute,
  path: '/dashboards',
  component: lazyRouteComponent(() => import('./dashboards-page'), 'DashboardsPage'),
});

const dashboard = createRoute({
  getParentRoute: () => appRoute,
  path: '/dashboards/$id',
  validateSearch: validateRangeSearch,
  component: lazyRouteComponent(() => import('./dashboard-page'), 'DashboardPage'),
});

const kiosk = createRoute({
  getParentRoute: () => appRoute,
  path: '/dashboards/$id/kiosk',
  validateSearch: validateRangeSearch,
  staticData: { bare: true },
  component: lazyRouteComponent(() => import('./kiosk-page'), 'KioskPage'),
});

export const dashboards = {
  routes: [home, list, dashboard, kiosk],
  nav: [{ label: 'Dashboards', to: '/dashboards', icon: IconLayoutDashboard, section: 'Lab' }],
} satisfies Feature;
