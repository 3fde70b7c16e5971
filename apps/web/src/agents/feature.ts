import { IconCpu } from '@tabler/icons-react';
import { createRoute, lazyRouteComponent } from '@tanstack/react-router';
import { appRoute } from '../shared/feature';
import type { Feature } from '../shared/feature';

const list = createRoute({
  getParentRoute: () => appRoute,
  path: '/agents',
  component: lazyRouteComponent(() => import('./agents-page'), 'AgentsPage'),
});

export const agents = {
  routes: [list],
  nav: [{ label: 'Agents', to: '/agents', icon: IconCpu, section: 'Setup' }],
} satisfies Feature;
