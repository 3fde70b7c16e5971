import { IconChartLine } from '@tabler/icons-react';
import { createRoute, lazyRouteComponent } from '@tanstack/react-router';
import type { Grouping } from '../charts/chart-stack';
import { validIds } from '../charts/id-search';
import { validateRangeSearch } from '../charts/time-range';
import type { RangeSearch } from '../charts/time-range';
import { appRoute } from '../shared/feature';
import type { Feature } from '../shared/feature';

const page = createRoute({
  getParentRoute: () => appRoute,
  path: '/explore',
  validateSearch: (search: Record<string, unknown>): RangeSearch & { channels?: string; charts?: Grouping } => ({
    channels: validIds(search.channels),
    charts: search.charts === 'together' || search.charts === 'apart' ? search.charts : undefined,
    ...validateRangeSearch(search),
  }),
  component: lazyRouteComponent(() => import('./explore-page'), 'ExplorePage'),
});

export const explore = {
  routes: [page],
  nav: [{ label: 'Explore', to: '/explore', icon: IconChartLine, section: 'Lab' }],
} satisfies Feature;
