import { IconKey } from '@tabler/icons-react';
import { createRoute, lazyRouteComponent } from '@tanstack/react-router';
import { appRoute } from '../shared/feature';
import type { Feature } from '../shared/feature';

const list = createRoute({
  getParentRoute: () => appRoute,
  path: '/tokens',
  component: lazyRouteComponent(() => import('./tokens-page'), 'TokensPage'),
});

export const tokens = {
  routes: [list],
  nav: [{ label: 'API tokens', to: '/tokens', icon: IconKey, section: 'Setup' }],
} satisfies Feature;
