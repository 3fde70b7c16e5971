import { IconActivity } from '@tabler/icons-react';
import { createRoute, lazyRouteComponent } from '@tanstack/react-router';
import { validateRangeSearch } from '../charts/time-range';
import { appRoute } from '../shared/feature';
import type { Feature } from '../shared/feature';

const list = createRoute({
  getParentRoute: () => appRoute,
  path: '/channels',
  component: lazyRouteComponent(() => import('./channels-page'), 'ChannelsPage'),
});

const one = createRoute({
  getParentRoute: () => appRoute,
  path: '/channels/$id',
  validateSearch: validateRangeSearch,
  component: lazyRouteComponent(() => import('./channel-page'), 'ChannelPage'),
});

export const events = {
  routes: [list, one],
  nav: [{ label: 'Channels', to: '/channels', icon: IconActivity, section: 'Lab' }],
} satisfies Feature;
