import type { Role } from '@labwatch/contracts';
import type { Icon } from '@tabler/icons-react';
import { createRootRoute, createRoute } from '@tanstack/react-router';
import type { AnyRoute } from '@tanstack/react-router';

declare module '@tanstack/react-router' {
  interface StaticDataRouteOption {
    /** The least role that may open the page. */
    role?: Role;
    /** Shows the page without header and navigation, as on a wall display. */
    bare?: boolean;
  }
}

export const NAV_SECTIONS = ['Lab', 'Setup', 'Administration'] as const;

export interface NavEntry {
  label: string;
  to: string;
  icon: Icon;
  /** `account` puts the entry in the user's menu. */
  section: (typeof NAV_SECTIONS)[number] | 'account';
  role?: Role;
}

export interface Feature {
  routes: AnyRoute[];
  nav: NavEntry[];
}

export const rootRoute = createRootRoute();

/** The parent of every page that needs a signed-in user. The router gives it the shell. */
export const appRoute = createRoute({
  getParentRoute: () => rootRoute,
  id: 'app',
  // A chosen time zone stays in the address from page to page.
  validateSearch: ({ tz }: Record<string, unknown>): { tz?: string } => (typeof tz === 'string' ? { tz } : {}),
  search: { middlewares: [({ search, next }) => ({ tz: search.tz, ...next(search) })] },
});
