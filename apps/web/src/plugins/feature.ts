import { IconPlug } from '@tabler/icons-react';
import { createRoute, lazyRouteComponent } from '@tanstack/react-router';
import { appRoute } from '../shared/feature';
import type { Feature } from '../shared/feature';

const list = createRoute({
  getParentRoute: () => appRoute,
  path: '/plugins',
  component: lazyRouteComponent(() => import('./plugins-page'), 'PluginsPage'),
});

const one = createRoute({
  getParentRoute: () => appRoute,
  path: '/plugins/$id',
  component: lazyRouteComponent(() => import('./instance-page'), 'InstancePage'),
});

export const plugins = {
  routes: [list, one],
  nav: [{ label: 'Plugins', to: '/plugins', icon: IconPlug, section: 'Setup' }],
} satisfies Feature;
