import { IconFlask } from '@tabler/icons-react';
import { createRoute, lazyRouteComponent } from '@tanstack/react-router';
import { validIds } from '../charts/id-search';
import { validateRangeSearch } from '../charts/time-range';
import type { RangeSearch } from '../charts/time-range';
import { appRoute } from '../shared/feature';
import type { Feature } from '../shared/feature';

const list = createRoute({
  getParentRoute: () => appRoute,
  path: '/experiments',
  component: lazyRouteComponent(() => import('./experiments-page'), 'ExperimentsPage'),
});

const one = createRoute({
  getParentRoute: () => appRoute,
  path: '/experiments/$id',
  validateSearch: (search: Record<string, unknown>): RangeSearch & { channels?: string } => ({
    channels: validIds(search.channels),
    ...validateRangeSearch(search),
  }),
  component: lazyRouteComponent(() => import('./experiment-page'), 'ExperimentPage'),
});

interface CompareSearch {
  runs?: string;
  channels?: string;
  /** With `end`, the span of elapsed time on show, in milliseconds. */
  start?: number;
  end?: number;
}

const CENTURY_MS = 100 * 365 * 86_400_000;

const compare = createRoute({
  getParentRoute: () => appRoute,
  path: '/experiments/compare',
  validateSearch: ({ runs, channels, start, end }: Record<string, unknown>): CompareSearch => {
    const zoomed =
      typeof start === 'number' && typeof end === 'number' && start >= 0 && start < end && end < CENTURY_MS;
    return {
      runs: validIds(runs),
      channels: validIds(channels),
      start: zoomed ? start : undefined,
      end: zoomed ? end : undefined,
    };
  },
  component: lazyRouteComponent(() => import('./compare-page'), 'ComparePage'),
});

export const experiments = {
  routes: [list, one, compare],
  nav: [{ label: 'Experiments', to: '/experiments', icon: IconFlask, section: 'Lab' }],
} satisfies Feature;
