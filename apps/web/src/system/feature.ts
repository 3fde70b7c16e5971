import { IconServer } from '@tabler/icons-react';
import { createRoute, lazyRouteComponent } from '@tanstack/react-router';
import { appRoute } from '../shared/feature';
import type { Feature } from '../shared/feature';

const page = createRoute({
  getParentRoute: () => appRoute,
  path: '/system',
  component: lazyRouteComponent(() => import('./system-page'), 'SystemPage'),
});

export const system = {
  routes: [page],
  nav: [{ label: 'System', to: '/system', icon: IconServer, section: 'Administration' }],
} satisfies Feature;
