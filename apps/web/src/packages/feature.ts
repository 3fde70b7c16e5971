import { IconPackage } from '@tabler/icons-react';
import { createRoute, lazyRouteComponent } from '@tanstack/react-router';
import { appRoute } from '../shared/feature';
import type { Feature } from '../shared/feature';

const list = createRoute({
  getParentRoute: () => appRoute,
  path: '/packages',
  component: lazyRouteComponent(() => import('./packages-page'), 'PackagesPage'),
});

export const packages = {
  routes: [list],
  nav: [{ label: 'Packages', to: '/packages', icon: IconPackage, section: 'Setup' }],
} satisfies Feature;
