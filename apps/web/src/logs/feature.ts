import { IconNotes } from '@tabler/icons-react';
import { createRoute, lazyRouteComponent } from '@tanstack/react-router';
import { appRoute } from '../shared/feature';
import type { Feature } from '../shared/feature';

const list = createRoute({
  getParentRoute: () => appRoute,
  path: '/logs',
  component: lazyRouteComponent(() => import('./logs-page'), 'LogsPage'),
});

export const logs = {
  routes: [list],
  nav: [{ label: 'Logs', to: '/logs', icon: IconNotes, section: 'Lab' }],
} satisfies Feature;
