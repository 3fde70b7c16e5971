import { IconToggleRight } from '@tabler/icons-react';
import { createRoute, lazyRouteComponent } from '@tanstack/react-router';
import { appRoute } from '../shared/feature';
import type { Feature } from '../shared/feature';

const list = createRoute({
  getParentRoute: () => appRoute,
  path: '/commands',
  component: lazyRouteComponent(() => import('./commands-page'), 'CommandsPage'),
});

export const commands = {
  routes: [list],
  nav: [{ label: 'Commands', to: '/commands', icon: IconToggleRight, section: 'Lab' }],
} satisfies Feature;
