import type { AlarmState, Severity } from '@labwatch/contracts';
import { IconBell } from '@tabler/icons-react';
import { createRoute, lazyRouteComponent } from '@tanstack/react-router';
import { idIn, keyIn } from '../shared/choices';
import { appRoute } from '../shared/feature';
import type { Feature } from '../shared/feature';
import { SEVERITIES, STATES } from './labels';

export interface AlarmSearch {
  /** Without it, only the open alarms. */
  view?: 'history';
  state?: AlarmState;
  severity?: Severity;
  channel?: string;
  rule?: string;
}

const list = createRoute({
  getParentRoute: () => appRoute,
  path: '/alarms',
  validateSearch: ({ view, state, severity, channel, rule }: Record<string, unknown>): AlarmSearch => ({
    view: view === 'history' || state === 'closed' ? 'history' : undefined,
    state: keyIn(STATES, state),
    severity: keyIn(SEVERITIES, severity),
    channel: idIn(channel),
    rule: idIn(rule),
  }),
  component: lazyRouteComponent(() => import('./alarms-page'), 'AlarmsPage'),
});

export const alarms = {
  routes: [list],
  nav: [{ label: 'Alarms', to: '/alarms', icon: IconBell, section: 'Lab' }],
} satisfies Feature;
