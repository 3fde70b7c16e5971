import type { DeliveryStatus, WebhookEventType } from '@labwatch/contracts';
import { IconWebhook } from '@tabler/icons-react';
import { createRoute, lazyRouteComponent } from '@tanstack/react-router';
import { keyIn } from '../shared/choices';
import { appRoute } from '../shared/feature';
import type { Feature } from '../shared/feature';
import { EVENT_TYPES, STATUSES } from './labels';

const forAdmins = { getParentRoute: () => appRoute, staticData: { role: 'admin' as const } };

const validateStatus = ({ status }: Record<string, unknown>): { status?: DeliveryStatus } => ({
  status: keyIn(STATUSES, status),
});

const list = createRoute({
  ...forAdmins,
  path: '/webhooks',
  component: lazyRouteComponent(() => import('./webhooks-page'), 'WebhooksPage'),
});

const deliveries = createRoute({
  ...forAdmins,
  path: '/webhooks/deliveries',
  validateSearch: validateStatus,
  component: lazyRouteComponent(() => import('./deliveries-page'), 'DeliveriesPage'),
});

const create = createRoute({
  ...forAdmins,
  path: '/webhooks/new',
  validateSearch: ({ event }: Record<string, unknown>): { event?: WebhookEventType } => ({
    event: keyIn(EVENT_TYPES, event),
  }),
  component: lazyRouteComponent(() => import('./webhook-editor'), 'NewWebhookPage'),
});

const one = createRoute({
  ...forAdmins,
  path: '/webhooks/$id',
  validateSearch: validateStatus,
  component: lazyRouteComponent(() => import('./webhook-page'), 'WebhookPage'),
});

const edit = createRoute({
  ...forAdmins,
  path: '/webhooks/$id/edit',
  component: lazyRouteComponent(() => import('./webhook-editor'), 'EditWebhookPage'),
});

export const webhooks = {
  routes: [list, deliveries, create, one, edit],
  nav: [{ label: 'Webhooks', to: '/webhooks', icon: IconWebhook, section: 'Setup', role: 'admin' }],
} satisfies Feature;
