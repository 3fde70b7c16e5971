import { IconFlask } from '@tabler/icons-react';
import { createRoute, lazyRouteComponent } from '@tanstack/react-router';
import { appRoute } from '../shared/feature';
import type { Feature } from '../shared/feature';

const list = createRoute({
  getParentRoute: () => appRoute,
  path: '/experiments',
  component: lazyRouteComponent(() => import('./experiments-page'), 'ExperimentsPage'),
});

export const experiments = {
  routes: [list],
  nav: [{ label: 'Experiments', to: '/experiments', icon: IconFlask, section: 'Lab' }],
} satisfies Feature;
