import { IconAdjustmentsAlt } from '@tabler/icons-react';
import { createRoute, lazyRouteComponent } from '@tanstack/react-router';
import { idIn } from '../shared/choices';
import { appRoute } from '../shared/feature';
import type { Feature } from '../shared/feature';

const list = createRoute({
  getParentRoute: () => appRoute,
  path: '/rules',
  staticData: { role: 'admin' },
  component: lazyRouteComponent(() => import('./rules-page'), 'RulesPage'),
});

const create = createRoute({
  getParentRoute: () => appRoute,
  path: '/rules/new',
  staticData: { role: 'admin' },
  validateSearch: ({ channel }: Record<string, unknown>): { channel?: string } => ({ channel: idIn(channel) }),
  component: lazyRouteComponent(() => import('./rule-page'), 'NewRulePage'),
});

const edit = createRoute({
  getParentRoute: () => appRoute,
  path: '/rules/$id',
  staticData: { role: 'admin' },
  component: lazyRouteComponent(() => import('./rule-page'), 'EditRulePage'),
});

export const rules = {
  routes: [list, create, edit],
  nav: [{ label: 'Rules', to: '/rules', icon: IconAdjustmentsAlt, section: 'Setup', role: 'admin' }],
} satisfies Feature;
