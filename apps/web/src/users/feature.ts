import { IconUserCircle, IconUsers } from '@tabler/icons-react';
import { createRoute, lazyRouteComponent } from '@tanstack/react-router';
import { appRoute } from '../shared/feature';
import type { Feature } from '../shared/feature';

const list = createRoute({
  getParentRoute: () => appRoute,
  path: '/users',
  staticData: { role: 'admin' },
  component: lazyRouteComponent(() => import('./users-page'), 'UsersPage'),
});

const profile = createRoute({
  getParentRoute: () => appRoute,
  path: '/profile',
  component: lazyRouteComponent(() => import('./profile-page'), 'ProfilePage'),
});

export const users = {
  routes: [list, profile],
  nav: [
    { label: 'Users', to: '/users', icon: IconUsers, section: 'Administration', role: 'admin' },
    { label: 'Profile', to: '/profile', icon: IconUserCircle, section: 'account' },
  ],
} satisfies Feature;
